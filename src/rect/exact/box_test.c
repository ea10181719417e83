/* Decides whether every copy fits one box, by a depth-first search that can be paused. Level d
 * of the search chooses the orientation and the x of the d-th largest copy, and holds the load of
 * each column: the summed height of the copies that cover it. No load ever exceeds the box's
 * height. Once every x is fixed, stacking.c looks for the y's. A box with no area to spare goes to
 * tiling.c instead.
 *
 * The searchers divide the tree between them. The box is refuted only when all of them have
 * finished. */
#include "rect/exact/box_test.h"

#include "rect/exact/tiling.h"
#include "search/rounds.h"

/* Below this, a double holds every whole number, so that areas compare exactly. */
static const double EXACT_AREA_LIMIT = 0x1p53;

struct snug_proof {
  snug_columns columns;
  snug_rounds rounds;
  double work_per_searcher; /* in the present round */
  bool is_tiling;
};

/* Adds a box to the loads. Returns false when a column would overflow. */
static bool add_load(const snug_exact_level *from, snug_exact_level *to, snug_column_box box,
                     int64_t ceiling) {
  int64_t left = box.x, right = box.x + box.size.width;
  int made = 0;
  for (int i = 0; i < from->step_count; i++) {
    /* The box's sides may cut a step into as many as three parts. */
    int64_t x = from->steps[i].x;
    while (x < from->steps[i + 1].x) {
      bool covered = left <= x && x < right;
      int64_t load = from->steps[i].y + (covered ? box.size.height : 0);
      if (load > ceiling) {
        return false;
      }
      if (made == 0 || to->steps[made - 1].y != load) {
        to->steps[made++] = (snug_step){x, load};
      }
      if (x >= right) {
        break;
      }
      x = covered ? right : left;
    }
  }
  to->steps[made] = from->steps[from->step_count];
  to->step_count = made;
  return true;
}

static int64_t doubled_centre(snug_column_box box) {
  return 2 * box.x + box.size.width;
}

/* Moves to the copy's next orientation and x. By symmetry the first copy keeps to the left half,
 * and copies of one kind go from left to right. */
static bool next_x(const snug_columns *columns, snug_exact_searcher *searcher) {
  int depth = searcher->depth;
  const snug_column_copy *copy = &columns->copies[depth];
  snug_exact_level *now = &searcher->levels[depth];
  snug_column_box *box = &searcher->boxes[depth];
  int64_t least = copy->repeats ? doubled_centre(searcher->boxes[depth - 1]) : 0;
  for (; now->orientation < copy->orientation_count; now->orientation++) {
    box->size = copy->sizes[now->orientation];
    int64_t last = (columns->box.width - box->size.width) / (depth == 0 ? 2 : 1);
    while (now->next_choice < copy->coordinates.count &&
           copy->coordinates.values[now->next_choice] <= last) {
      box->x = copy->coordinates.values[now->next_choice++];
      if (doubled_centre(*box) >= least) {
        return true;
      }
    }
    now->next_choice = 0;
  }
  return false;
}

/* Looks for the y's once every x is fixed. When there are none, the search backs up to the fewest
 * copies that cannot be stacked, since nothing that it decided after them can help. */
static void stack_all(const snug_columns *columns, snug_exact_searcher *searcher,
                      snug_exact_budget *budget) {
  int count = columns->count;
  int64_t ceiling = columns->box.height;
  snug_verdict verdict = snug_stack_boxes(budget, searcher->boxes, count, ceiling);
  searcher->found = verdict == SNUG_FITS;
  if (verdict == SNUG_UNDECIDED) {
    searcher->levels[searcher->depth].next_choice--; /* The next round tries the same x again. */
  }
  while (verdict == SNUG_REFUTED && count > 2) {
    count--;
    searcher->depth = count;
    verdict = snug_stack_boxes(budget, searcher->boxes, count, ceiling);
  }
}

/* Whether a side of the box meets a wall or a change in the loads. */
static bool lines_up(const snug_exact_level *level, snug_column_box box) {
  bool found = false;
  for (int i = 0; i <= level->step_count; i++) {
    found |= level->steps[i].x == box.x || level->steps[i].x == box.x + box.size.width;
  }
  return found;
}

/* Goes up one level, and from the top starts the next pass. In most layouts nearly every copy
 * lines up with a wall or a larger copy. So before the complete pass come quick ones that allow
 * only a few unaligned copies. */
static void back_up(snug_exact_searcher *searcher) {
  searcher->depth--;
  if (searcher->depth < 0 && searcher->most_unaligned < SNUG_MOST_PROVED) {
    bool quick = searcher->most_unaligned < SNUG_EXACT_QUICK_UNALIGNED;
    searcher->most_unaligned = quick ? searcher->most_unaligned + 1 : SNUG_MOST_PROVED;
    searcher->depth = 0;
    searcher->levels[0].orientation = 0;
    searcher->levels[0].next_choice = 0;
  }
}

/* One move of the depth-first search. */
static void fix_next_x(const snug_columns *columns, snug_exact_searcher *searcher,
                       snug_exact_budget *budget) {
  int depth = searcher->depth;
  snug_exact_level *now = &searcher->levels[depth], *next = now + 1;
  now->copy = depth;
  budget->work += snug_exact_work(SNUG_EXACT_FIX_X_WORK, now->step_count);
  if (!next_x(columns, searcher)) {
    back_up(searcher);
    return;
  }
  snug_column_box box = searcher->boxes[depth];
  next->unaligned = now->unaligned + (lines_up(now, box) ? 0 : 1);
  if (next->unaligned <= searcher->most_unaligned && snug_exact_owns_branch(columns, searcher) &&
      add_load(now, next, box, columns->box.height)) {
    budget->work += now->step_count * (columns->count - depth);
    if (depth + 1 == columns->count) {
      stack_all(columns, searcher, budget);
    } else if (snug_columns_have_room(columns, next->steps, next->step_count, depth + 1)) {
      next->orientation = 0;
      next->next_choice = 0;
      searcher->depth++;
    }
  }
}

static void search_one_round(const void *context, snug_searcher *searcher) {
  const snug_proof *self = context;
  snug_exact_searcher *state = searcher->state;
  /* Stacking cannot be paused, so it may overrun the round, up to a share of all that is left. */
  double limit = snug_max(self->work_per_searcher, searcher->run->work_left / SNUG_EXACT_SEARCHERS);
  snug_exact_budget budget = {
      .run = searcher->run, .worker = searcher->worker, .work_limit = limit};
  double polled_at = 0;
  while (state->depth >= 0 && !state->found && budget.work < self->work_per_searcher) {
    if (self->is_tiling) {
      snug_tiling_step(&self->columns, state, &budget);
    } else {
      fix_next_x(&self->columns, state, &budget);
    }
    if (budget.work > polled_at + SNUG_EXACT_WORK_PER_POLL || snug_run_stopped(searcher->run)) {
      polled_at = budget.work;
      if (!snug_searcher_continues(searcher)) {
        break;
      }
    }
  }
  searcher->work = budget.work + SNUG_EXACT_WORK_PER_HANDOVER;
}

bool snug_proof_start(snug_arena *arena, snug_run *run, const snug_rect_instance *rects,
                      snug_size box, snug_proof **proof) {
  *proof = NULL;
  snug_proof *self = SNUG_NEW(arena, snug_proof, 1);
  if (!self || !snug_columns_build(arena, rects, box, &self->columns) ||
      !snug_rounds_init(&self->rounds, run, arena, SNUG_EXACT_SEARCHERS,
                        sizeof(snug_exact_searcher), search_one_round, self)) {
    return false;
  }
  self->is_tiling = snug_size_area(box) == rects->area && rects->area < EXACT_AREA_LIMIT;
  for (int i = 0; !self->columns.too_large && i < SNUG_EXACT_SEARCHERS; i++) {
    snug_exact_searcher *state = self->rounds.searchers[i]->state;
    state->levels = SNUG_NEW(arena, snug_exact_level, (size_t)rects->copies + 1);
    state->boxes = SNUG_NEW(arena, snug_column_box, rects->copies);
    if (arena->failed) {
      return false;
    }
    state->number = i;
    state->levels[0].step_count = 1;
    state->levels[0].steps[1].x = self->columns.box.width;
  }
  double width = (double)snug_lesser(self->columns.box.width, SNUG_EXACT_MOST_COORDINATES);
  snug_run_charge(
      run, snug_exact_work(SNUG_EXACT_SETUP_WORK, width * rects->kind_count * rects->copies));
  *proof = self->columns.too_large ? NULL : self;
  return true;
}

static void read_layout(const snug_columns *columns, const snug_exact_searcher *searcher,
                        snug_rect_layout *layout) {
  layout->count = (uint32_t)columns->count;
  for (int i = 0; i < columns->count; i++) {
    snug_column_box box = searcher->boxes[i];
    const snug_exact_level *level = &searcher->levels[i];
    snug_orientation orientation = columns->copies[level->copy].orientations[level->orientation];
    layout->placements[i] = columns->transposed
                                ? (snug_rect_placement){box.y, box.x, orientation, 0}
                                : (snug_rect_placement){box.x, box.y, orientation, 0};
  }
}

snug_verdict snug_proof_advance(snug_proof *proof, double work, snug_rect_layout *layout) {
  proof->work_per_searcher = work / SNUG_EXACT_SEARCHERS;
  snug_rounds_run(&proof->rounds); /* The searchers allocate nothing, so it cannot fail. */
  bool finished = true;
  for (int i = 0; i < SNUG_EXACT_SEARCHERS; i++) {
    const snug_exact_searcher *state = proof->rounds.searchers[i]->state;
    if (state->found) {
      read_layout(&proof->columns, state, layout);
      return SNUG_FITS;
    }
    finished &= state->depth < 0;
  }
  return finished ? SNUG_REFUTED : SNUG_UNDECIDED;
}
