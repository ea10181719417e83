#include "rect/proof.h"

#include "base/team.h"
#include "rect/columns.h"

/* Every lane walks the same tree, and at one depth keeps only its own share of the branches. */
enum { LANES = 8, SHARING_DEPTH = 3, MOST_STEPS = 2 * SNUG_MOST_PROVED + 3 };

/* One item's decision, and the columns' loads before it. */
typedef struct level {
  int face;
  uint32_t next_place;
  int step_count;
  snug_step loads[MOST_STEPS];
} level;

typedef struct lane {
  level *levels;
  snug_column_box *boxes;
  int depth; /* -1 when its share is done */
  bool found;
  double work;
} lane;

struct snug_proof {
  snug_run *run;
  snug_columns columns;
  lane lanes[LANES];
  double quantum;
};

bool snug_proof_start(snug_arena *arena, snug_run *run, const snug_kinds *set, snug_size box, snug_proof **proof) {
  snug_proof *self = *proof = SNUG_NEW(arena, snug_proof, 1);
  if (!self || !snug_columns_build(arena, set, box, &self->columns)) {
    return false;
  }
  self->run = run;
  *proof = self->columns.too_large ? NULL : self;
  for (int i = 0; *proof && i < LANES; i++) {
    lane *one = &self->lanes[i];
    one->levels = SNUG_NEW(arena, level, (size_t)set->copies + 1);
    one->boxes = SNUG_NEW(arena, snug_column_box, set->copies);
    if (arena->failed) {
      return false;
    }
    one->levels->step_count = 1;
    one->levels->loads[1].x = self->columns.box.width;
  }
  snug_run_charge(run, 5e4 + 20.0 * set->copies * set->copies * (double)snug_lesser(self->columns.box.width, 20000));
  return true;
}

/* Adds a box to the loads. Returns false when a column would overflow. */
static bool add_load(const level *from, level *to, snug_column_box box, int64_t ceiling) {
  int64_t left = box.x, right = box.x + box.size.width;
  int made = 0;
  for (int i = 0; i < from->step_count; i++) {
    int64_t end = from->loads[i + 1].x;
    for (int64_t x = from->loads[i].x; x < end; x = x < left ? left : x < right ? right : end) {
      int64_t load = from->loads[i].y + (x >= left && x < right ? box.size.height : 0);
      if (load > ceiling) {
        return false;
      }
      if (made == 0 || to->loads[made - 1].y != load) {
        to->loads[made++] = (snug_step){x, load};
      }
    }
  }
  to->loads[made] = from->loads[from->step_count];
  to->step_count = made;
  return true;
}

static int64_t doubled_centre(snug_column_box box) {
  return 2 * box.x + box.size.width;
}

/* Moves to the item's next place. By symmetry the first item keeps to the left half, and equal
 * items go from left to right. */
static bool next_place(const snug_columns *columns, lane *one) {
  const snug_column_item *item = &columns->items[one->depth];
  level *now = &one->levels[one->depth];
  snug_column_box *box = &one->boxes[one->depth];
  int64_t least = one->depth > 0 && item[-1].kind == item->kind ? doubled_centre(box[-1]) : 0;
  for (; now->face < item->face_count; now->face++, now->next_place = 0) {
    box->size = item->sizes[now->face];
    int64_t last = (columns->box.width - box->size.width) / (one->depth == 0 ? 2 : 1);
    while (now->next_place < item->places.count && item->places.at[now->next_place] <= last) {
      box->x = item->places.at[now->next_place++];
      if (doubled_centre(*box) >= least) {
        return true;
      }
    }
  }
  return false;
}

static bool is_own_share(const snug_columns *columns, const lane *one, int number) {
  if (one->depth != snug_lesser(SHARING_DEPTH, columns->count - 1)) {
    return true;
  }
  uint64_t hash = 0;
  for (int i = 0; i <= one->depth; i++) {
    hash = snug_mix(hash + 2 * (uint64_t)one->levels[i].next_place + (uint64_t)one->levels[i].face);
  }
  return hash % LANES == (uint64_t)number;
}

/* With every x fixed. When the y's fail, the search backs up to the fewest items for which they do. */
static void stack_all(const snug_proof *self, lane *one, snug_stacking *budget) {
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

static void advance_lane(void *context, int number, int worker) {
  snug_proof *self = context;
  const snug_columns *columns = &self->columns;
  lane one = self->lanes[number]; /* a copy, as neighbours share cache lines */
  snug_stacking budget = {self->run, worker, 0, snug_max(self->quantum, self->run->work_left / LANES)};
  for (double polled_at = 0; one.depth >= 0 && !one.found && budget.work < self->quantum;) {
    level *now = &one.levels[one.depth];
    budget.work += 10 + 2 * now->step_count;
    if (!next_place(columns, &one)) {
      one.depth--;
    } else if (is_own_share(columns, &one, number) && add_load(now, now + 1, one.boxes[one.depth], columns->box.height)) {
      budget.work += now->step_count * (columns->count - one.depth);
      if (one.depth + 1 == columns->count) {
        stack_all(self, &one, &budget);
      } else if (snug_columns_have_room(columns, now[1].loads, now[1].step_count, one.depth + 1)) {
        now[1].face = 0;
        now[1].next_place = 0;
        one.depth++;
      }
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

static void read_spots(const snug_columns *columns, const lane *one, snug_spots *spots) {
  spots->count = (uint32_t)columns->count;
  for (int i = 0; i < columns->count; i++) {
    snug_column_box box = one->boxes[i];
    snug_face face = columns->items[i].faces[one->levels[i].face];
    spots->at[i] = columns->transposed ? (snug_spot){box.y, box.x, face, 0} : (snug_spot){box.x, box.y, face, 0};
  }
}

snug_verdict snug_proof_advance(snug_proof *proof, double work, snug_spots *spots) {
  proof->quantum = work / LANES;
  snug_parallel(proof->run, LANES, advance_lane, proof);
  snug_verdict verdict = SNUG_REFUTED;
  for (const lane *one = proof->lanes; one < proof->lanes + LANES; one++) {
    snug_run_charge(proof->run, one->work + 100);
    if (one->found && verdict != SNUG_FITS) {
      read_spots(&proof->columns, one, spots);
      verdict = SNUG_FITS;
    }
    verdict = verdict == SNUG_REFUTED && one->depth >= 0 ? SNUG_UNDECIDED : verdict;
  }
  return verdict;
}
