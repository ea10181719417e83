/* The staircase search. The copies of any layout have an order in which each lies above or to the
 * right of all that follow. So the first can be pushed into the box's upper right corner, the rest
 * lie in the staircase that it leaves, and the next can be pushed into one of its stairs. The state
 * is only the set of copies that remain and their staircase. Many orders lead to the same set, and
 * subsets.c remembers which staircases were too small for it.
 *
 * Small copies multiply the orders and seldom matter. So the search takes the largest copy alone,
 * then the two largest, and so on, until they do not fit or all are placed. */
#include "rect/exact/stair_test.h"

#include "rect/exact/subsets.h"

/* One copy in one stair. */
typedef struct move {
  int64_t spare; /* the area that the remaining copies would then leave empty */
  uint8_t copy, orientation, stair;
} move;

typedef struct level {
  snug_copy_set remaining;
  snug_staircase room;
  int move_count; /* of those not yet refuted; the last is being tried */
  move moves[2 * SNUG_STAIRS_MOST_COPIES * SNUG_STAIRS_MOST_COPIES];
} level;

struct snug_stair_test {
  snug_subsets subsets;
  snug_stair box;
  int taken; /* how many of the largest copies the present pass places */
  int depth; /* -1 between passes */
  level levels[SNUG_STAIRS_MOST_COPIES + 1];
};

bool snug_stair_test_start(snug_arena *arena, const snug_rect_instance *rects, snug_size box,
                           snug_stair_test **test) {
  *test = NULL;
  int64_t side = snug_larger(box.width, box.height);
  if (rects->copies == 0 || rects->copies > SNUG_STAIRS_MOST_COPIES ||
      side < SNUG_STAIRS_SHORTEST_SIDE || side > SNUG_STAIRS_LONGEST_SIDE) {
    return true;
  }
  snug_stair_test *self = SNUG_NEW(arena, snug_stair_test, 1);
  if (!self || !snug_subsets_init(arena, rects, box, &self->subsets)) {
    return false;
  }
  self->box = (snug_stair){(int32_t)box.width, (int32_t)box.height};
  self->depth = -1;
  *test = self;
  return true;
}

bool snug_stair_test_shrink(snug_stair_test *test, snug_size box) {
  if (box.width > test->box.x || box.height > test->box.y) {
    return false;
  }
  /* The passes begin again, and with them the rule for the largest copy loosens. */
  snug_subsets_forget_largest(&test->subsets);
  test->box = (snug_stair){(int32_t)box.width, (int32_t)box.height};
  test->taken = 0;
  test->depth = -1;
  return true;
}

/* The lower left corner of the copy. */
static snug_stair corner_of(const snug_stair_test *self, const level *from, move one) {
  snug_stair size = self->subsets.copies[one.copy].sizes[one.orientation];
  snug_stair stair = from->room.stairs[one.stair];
  return (snug_stair){stair.x - size.x, stair.y - size.y};
}

/* Sets what remains after a move, and returns its spare area. That is negative if the move fails.
 */
static int64_t make_move(snug_stair_test *self, const level *from, move one, level *to) {
  snug_stair corner = corner_of(self, from, one);
  if (corner.x < 0 || corner.y < 0) {
    return -1;
  }
  to->remaining = from->remaining & ~(1U << one.copy);
  snug_staircase_cut(&from->room, corner, &to->room);
  return snug_subsets_trim(&self->subsets, to->remaining, &to->room);
}

/* The move with the most spare area comes last, and so is tried first. It is the likeliest to lead
 * to a layout, and if it fails, its staircases rule out the most others. */
static void insert_move(level *now, move one) {
  int at = now->move_count++;
  for (; at > 0 && now->moves[at - 1].spare >= one.spare; at--) {
    now->moves[at] = now->moves[at - 1];
  }
  now->moves[at] = one;
}

/* Copies of one kind are taken in turn. A half turn of a layout reverses its order, so the largest
 * copy need only be tried in the first half. That rule only tightens from pass to pass, so what one
 * pass has refuted stays refuted. */
static bool may_come_next(const snug_stair_test *self, snug_copy_set remaining, int copy) {
  bool largest_is_due = (remaining & 1U) && self->depth >= (self->taken - 1) / 2;
  bool waits = copy > 0 && (largest_is_due ||
                            (self->subsets.copies[copy].repeats && (remaining >> (copy - 1) & 1U)));
  return (remaining >> copy & 1U) && !waits;
}

static void list_moves(snug_stair_test *self) {
  level *now = &self->levels[self->depth];
  now->move_count = 0;
  for (int copy = 0; copy < self->taken; copy++) {
    if (!may_come_next(self, now->remaining, copy)) {
      continue;
    }
    for (int way = 0; way < self->subsets.copies[copy].orientation_count; way++) {
      for (int stair = 0; stair < now->room.count; stair++) {
        move one = {0, (uint8_t)copy, (uint8_t)way, (uint8_t)stair};
        one.spare = make_move(self, now, one, now + 1);
        if (one.spare >= 0) {
          insert_move(now, one);
        }
      }
    }
  }
}

static void start_pass(snug_stair_test *self) {
  self->taken++;
  self->depth = 0;
  self->levels[0].remaining = (1U << self->taken) - 1;
  self->levels[0].room = (snug_staircase){1, {self->box}};
  list_moves(self);
}

/* One move of the depth-first search. */
static snug_verdict step(snug_stair_test *self) {
  if (self->depth < 0) {
    start_pass(self);
  }
  level *now = &self->levels[self->depth], *next = now + 1;
  if (now->move_count == 0) {
    if (self->depth == 0) {
      return SNUG_REFUTED;
    }
    snug_subsets_refute(&self->subsets, now->remaining, &now->room);
    self->levels[--self->depth].move_count--;
    return SNUG_UNDECIDED;
  }
  make_move(self, now, now->moves[now->move_count - 1], next);
  if (next->remaining == 0) {
    self->depth = -1;
    return self->taken == self->subsets.count ? SNUG_FITS : SNUG_UNDECIDED;
  }
  if (snug_subsets_rule_out(&self->subsets, next->remaining, &next->room)) {
    now->move_count--;
  } else {
    self->depth++;
    list_moves(self);
  }
  return SNUG_UNDECIDED;
}

/* The search pushed the copies up and to the right. Here each goes back towards the origin as far
 * as the copies after it allow, so that the layout may be smaller than the box. */
static void read_layout(const snug_stair_test *self, snug_rect_layout *layout) {
  snug_stair found_end[SNUG_STAIRS_MOST_COPIES];
  snug_size pushed_end[SNUG_STAIRS_MOST_COPIES];
  layout->count = (uint32_t)self->taken;
  for (int depth = self->taken - 1; depth >= 0; depth--) {
    const level *now = &self->levels[depth];
    move one = now->moves[now->move_count - 1];
    const snug_stair_copy *copy = &self->subsets.copies[one.copy];
    snug_stair corner = corner_of(self, now, one), size = copy->sizes[one.orientation];
    snug_rect_placement pushed = {0, 0, copy->orientations[one.orientation], 0};
    for (int later = depth + 1; later < self->taken; later++) {
      if (found_end[later].x <= corner.x) {
        pushed.x = snug_larger(pushed.x, pushed_end[later].width);
      } else {
        pushed.y = snug_larger(pushed.y, pushed_end[later].height);
      }
    }
    found_end[depth] = now->room.stairs[one.stair];
    pushed_end[depth] = (snug_size){pushed.x + size.x, pushed.y + size.y};
    layout->placements[depth] = pushed;
  }
}

bool snug_stair_test_is_full(const snug_stair_test *test) {
  return test->subsets.bytes > SNUG_STAIRS_MOST_BYTES;
}

snug_verdict snug_stair_test_advance(snug_stair_test *test, snug_run *run, double work,
                                     snug_rect_layout *layout) {
  snug_subsets *subsets = &test->subsets;
  snug_verdict verdict = SNUG_UNDECIDED;
  double until = run->work_done + work;
  do {
    double slice = snug_min(SNUG_EXACT_WORK_PER_POLL, until - run->work_done);
    do {
      verdict = step(test);
    } while (verdict == SNUG_UNDECIDED && subsets->work < slice && !subsets->arena->failed);
    snug_run_charge(run, subsets->work);
    subsets->work = 0;
    if (subsets->arena->failed) {
      return SNUG_UNDECIDED;
    }
  } while (verdict == SNUG_UNDECIDED && run->work_done < until && snug_run_continues(run, 0));
  if (verdict == SNUG_FITS) {
    read_layout(test, layout);
  }
  return verdict;
}
