#include "rect/exact/box_test.h"

#include "base/team.h"
#include "rect/exact/tiling.h"

enum { MOST_QUICK_STRAYS = 2 };

struct snug_proof {
  snug_run *run;
  snug_columns columns;
  snug_exact_searcher lanes[SNUG_LANES];
  double quantum;
  bool is_tiling;
};

bool snug_proof_start(snug_arena *arena, snug_run *run, const snug_rect_instance *rects,
                      snug_size box, snug_proof **proof) {
  snug_proof *self = *proof = SNUG_NEW(arena, snug_proof, 1);
  if (!self || !snug_columns_build(arena, rects, box, &self->columns)) {
    return false;
  }
  self->run = run;
  self->is_tiling = snug_size_area(box) == rects->area && rects->area < 0x1p53;
  *proof = self->columns.too_large ? NULL : self;
  for (int i = 0; *proof && i < SNUG_LANES; i++) {
    snug_exact_searcher *one = &self->lanes[i];
    one->levels = SNUG_NEW(arena, snug_level, (size_t)rects->copies + 1);
    one->boxes = SNUG_NEW(arena, snug_column_box, rects->copies);
    if (arena->failed) {
      return false;
    }
    one->number = i;
    one->levels->step_count = 1;
    one->levels->steps[1].x = self->columns.box.width;
  }
  snug_run_charge(run, 5e4 + 20.0 * rects->copies * rects->copies *
                                 (double)snug_lesser(self->columns.box.width, 20000));
  return true;
}

/* Adds a box to the loads. Returns false when a column would overflow. */
static bool add_load(const snug_level *from, snug_level *to, snug_column_box box, int64_t ceiling) {
  int64_t left = box.x, right = box.x + box.size.width;
  int made = 0;
  for (int i = 0; i < from->step_count; i++) {
    int64_t end = from->steps[i + 1].x;
    for (int64_t x = from->steps[i].x; x < end; x = x < left ? left : x < right ? right : end) {
      int64_t load = from->steps[i].y + (x >= left && x < right ? box.size.height : 0);
      if (load > ceiling) {
        return false;
      }
      if (made == 0 || to->steps[made - 1].y != load) {
        to->steps[made++] = (snug_step){x, load};
      }
    }
  }
  to->steps[made] = from->steps[from->step_count];
  to->step_count = made;
  return true;
}

static int64_t doubled_centre(snug_column_box box) {
  return 2 * box.x + box.size.width;
}

/* Moves to the item's next place. By symmetry the first item keeps to the left half, and equal
 * items go from left to right. */
static bool next_place(const snug_columns *columns, snug_exact_searcher *one) {
  const snug_column_item *item = &columns->items[one->depth];
  snug_level *now = &one->levels[one->depth];
  snug_column_box *box = &one->boxes[one->depth];
  int64_t least = one->depth > 0 && item[-1].kind == item->kind ? doubled_centre(box[-1]) : 0;
  for (; now->orientation < item->face_count; now->orientation++, now->next_place = 0) {
    box->size = item->sizes[now->orientation];
    int64_t last = (columns->box.width - box->size.width) / (one->depth == 0 ? 2 : 1);
    while (now->next_place < item->places.count && item->places.values[now->next_place] <= last) {
      box->x = item->places.values[now->next_place++];
      if (doubled_centre(*box) >= least) {
        return true;
      }
    }
  }
  return false;
}

/* With every x fixed. When the y's fail, the search backs up to the fewest items for which they do.
 */
static void stack_all(const snug_proof *self, snug_exact_searcher *one, snug_stacking *budget) {
  int count = self->columns.count;
  int64_t ceiling = self->columns.box.height;
  snug_verdict verdict = snug_stack_boxes(budget, one->boxes, count, ceiling);
  one->found = verdict == SNUG_FITS;
  one->levels[one->depth].next_place -= verdict == SNUG_UNDECIDED;
  while (verdict == SNUG_REFUTED && count > 2) {
    one->depth = --count;
    verdict = snug_stack_boxes(budget, one->boxes, count, ceiling);
  }
}

static bool lines_up(const snug_level *level, snug_column_box box) {
  bool found = false;
  for (int i = 0; i <= level->step_count; i++) {
    found |= level->steps[i].x == box.x || level->steps[i].x == box.x + box.size.width;
  }
  return found;
}

/* In most layouts nearly every item lines up with a wall or a larger item. So before the complete
 * pass come a few quick ones that allow only so many that do not. */
static void back_up(snug_exact_searcher *one) {
  if (--one->depth < 0 && one->most_strays < SNUG_MOST_PROVED) {
    one->most_strays =
        one->most_strays < MOST_QUICK_STRAYS ? one->most_strays + 1 : SNUG_MOST_PROVED;
    one->depth = one->levels->orientation = 0;
    one->levels->next_place = 0;
  }
}

static void fix_next_x(const snug_proof *self, snug_exact_searcher *one, snug_stacking *budget) {
  const snug_columns *columns = &self->columns;
  snug_level *now = &one->levels[one->depth];
  now->item = one->depth;
  budget->work += 10 + 2 * now->step_count;
  if (!next_place(columns, one)) {
    back_up(one);
    return;
  }
  now[1].strays = now->strays + !lines_up(now, one->boxes[one->depth]);
  if (now[1].strays <= one->most_strays && snug_lane_owns_branch(columns, one) &&
      add_load(now, now + 1, one->boxes[one->depth], columns->box.height)) {
    budget->work += now->step_count * (columns->count - one->depth);
    if (one->depth + 1 == columns->count) {
      stack_all(self, one, budget);
    } else if (snug_columns_have_room(columns, now[1].steps, now[1].step_count, one->depth + 1)) {
      now[1].orientation = 0;
      now[1].next_place = 0;
      one->depth++;
    }
  }
}

static void advance_lane(void *context, int number, int worker) {
  snug_proof *self = context;
  snug_exact_searcher one = self->lanes[number]; /* a copy, as neighbours share cache lines */
  snug_stacking budget = {self->run, worker, 0,
                          snug_max(self->quantum, self->run->work_left / SNUG_LANES)};
  for (double polled_at = 0; one.depth >= 0 && !one.found && budget.work < self->quantum;) {
    if (self->is_tiling) {
      snug_tiling_step(&self->columns, &one, &budget);
    } else {
      fix_next_x(self, &one, &budget);
    }
    if (budget.work > polled_at + 3e5 || snug_run_stopped(self->run)) {
      polled_at = budget.work;
      if (!snug_run_continues(self->run, worker)) {
        break;
      }
    }
  }
  one.work = budget.work;
  self->lanes[number] = one;
}

static void read_spots(const snug_columns *columns, const snug_exact_searcher *one,
                       snug_rect_layout *spots) {
  spots->count = (uint32_t)columns->count;
  for (int i = 0; i < columns->count; i++) {
    snug_column_box box = one->boxes[i];
    snug_orientation orientation =
        columns->items[one->levels[i].item].faces[one->levels[i].orientation];
    spots->placements[i] = columns->transposed
                               ? (snug_rect_placement){box.y, box.x, orientation, 0}
                               : (snug_rect_placement){box.x, box.y, orientation, 0};
  }
}

snug_verdict snug_proof_advance(snug_proof *proof, double work, snug_rect_layout *spots) {
  proof->quantum = work / SNUG_LANES;
  snug_parallel(proof->run, SNUG_LANES, advance_lane, proof);
  snug_verdict verdict = SNUG_REFUTED;
  for (const snug_exact_searcher *one = proof->lanes; one < proof->lanes + SNUG_LANES; one++) {
    snug_run_charge(proof->run, one->work + 100);
    if (one->found && verdict != SNUG_FITS) {
      read_spots(&proof->columns, one, spots);
      verdict = SNUG_FITS;
    }
    verdict = verdict == SNUG_REFUTED && one->depth >= 0 ? SNUG_UNDECIDED : verdict;
  }
  return verdict;
}
