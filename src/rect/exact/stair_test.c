/* The staircase search. The copies of any layout have an order in which each lies above or to the
 * right of all that follow. So the first can be pushed into the box's upper right corner, the rest
 * lie in the staircase that it leaves, and the next can be pushed into one of its stairs. A state
 * is only the set of copies that remain and their staircase. Many orders lead to the same set, and
 * of its staircases only those matter that lie within no other. So a sweep (sweep.h) makes all
 * states with one copy placed, then all with two, and so on.
 *
 * A narrow sweep, which keeps only the states with the most promise, finds most layouts quickly.
 * One that fails is followed by a broader one, and the box is refuted only by one that has kept
 * all.
 *
 * Small copies multiply the orders and seldom matter. So after one narrow sweep with all copies,
 * which settles the easy boxes, the search takes the largest copy alone, then the two largest, and
 * so on, until they do not fit or all are placed. */
#include "rect/exact/stair_test.h"

#include "rect/exact/sweep.h"

struct snug_stair_test {
  snug_stair_copies copies;
  snug_sweep sweep;
  int taken;      /* how many of the largest copies the present sweep places */
  int fitted;     /* how many of them are known to fit */
  size_t breadth; /* of that sweep */
};

bool snug_stair_test_start(snug_arena *arena, snug_run *run, const snug_rect_instance *rects,
                           snug_size box, snug_stair_test **test) {
  *test = NULL;
  int64_t side = snug_larger(box.width, box.height);
  if (rects->copies == 0 || rects->copies > SNUG_STAIRS_MOST_COPIES ||
      side < SNUG_STAIRS_SHORTEST_SIDE || side > SNUG_STAIRS_LONGEST_SIDE) {
    return true;
  }
  snug_stair_test *self = SNUG_NEW(arena, snug_stair_test, 1);
  if (!self || !snug_stair_copies_init(arena->allocator, rects, box, &self->copies)) {
    return false;
  }
  *test = self;
  self->taken = self->copies.count;
  self->breadth = SNUG_STAIRS_FIRST_BREADTH;
  return snug_sweep_init(&self->sweep, run, arena, &self->copies) &&
         snug_sweep_begin(&self->sweep, self->taken, self->breadth);
}

void snug_stair_test_release(snug_stair_test *test) {
  if (test) {
    snug_sweep_release(&test->sweep);
  }
}

/* The search pushed the copies up and to the right. Here each goes back towards the origin as far
 * as the copies after it allow, so that the layout may be smaller than the box. */
static void read_layout(const snug_stair_test *self, snug_rect_layout *layout) {
  snug_stair_move moves[SNUG_STAIRS_MOST_COPIES];
  int32_t found_right[SNUG_STAIRS_MOST_COPIES];
  snug_size pushed_end[SNUG_STAIRS_MOST_COPIES];
  snug_sweep_moves(&self->sweep, moves);
  layout->count = (uint32_t)self->taken;
  for (int depth = self->taken - 1; depth >= 0; depth--) {
    snug_stair_move one = moves[depth];
    const snug_stair_copy *copy = &self->copies.all[one.copy];
    snug_stair size = copy->sizes[one.way];
    snug_rect_placement pushed = {0, 0, copy->orientations[one.way], 0};
    for (int later = depth + 1; later < self->taken; later++) {
      if (found_right[later] <= one.corner.x) {
        pushed.x = snug_larger(pushed.x, pushed_end[later].width);
      } else {
        pushed.y = snug_larger(pushed.y, pushed_end[later].height);
      }
    }
    found_right[depth] = one.corner.x + size.x;
    pushed_end[depth] = (snug_size){pushed.x + size.x, pushed.y + size.y};
    layout->placements[depth] = pushed;
  }
}

size_t snug_stair_test_bytes(const snug_stair_test *test) {
  return test ? snug_sweep_bytes(&test->sweep) : 0;
}

bool snug_stair_test_advance(snug_stair_test *test, double work, snug_verdict *verdict,
                             snug_rect_layout *layout) {
  snug_sweep *sweep = &test->sweep;
  *verdict = SNUG_UNDECIDED;
  if (!snug_sweep_advance(sweep, work)) {
    return false;
  }
  if (!snug_sweep_has_ended(sweep)) {
    return true;
  }
  if (snug_sweep_fits(sweep) && test->taken == test->copies.count) {
    *verdict = SNUG_FITS;
    read_layout(test, layout);
    return true;
  }
  if (snug_sweep_fits(sweep)) {
    test->fitted = test->taken;
  } else if (sweep->is_complete) {
    *verdict = SNUG_REFUTED;
    return true;
  } else if (test->taken == test->fitted + 1) {
    test->breadth *= SNUG_STAIRS_BREADTH_GROWTH;
  }
  test->taken = test->fitted + 1;
  return snug_sweep_begin(sweep, test->taken, test->breadth);
}
