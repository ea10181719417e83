/* The table of boxes (boxes.c) comes first. If it falls short of the bound, a small pallet is
 * divided into L-shaped pieces (ells.c), and a larger one gets more passes over the table. */
#include "rect/pallet/pallet.h"

#include "rect/pallet/ells.h"

/* Lists the sums of the kind's sides in rising order. Returns false if there are too many. */
static bool list_points(snug_pallet *self, snug_size box) {
  int64_t *points = self->points, shorter = snug_lesser(box.width, box.height);
  int before_width = 0, before_height = 0; /* the points to which each side is added next */
  for (;;) {
    int64_t by_width = points[before_width] + self->size.width;
    int64_t by_height = points[before_height] + self->size.height;
    int64_t next = snug_lesser(by_width, by_height);
    if (next > snug_larger(box.width, box.height)) {
      return self->shorter > 0;
    }
    if (self->longer + 1 == PALLET_MOST_POINTS) {
      return false;
    }
    points[++self->longer] = next;
    self->shorter = next <= shorter ? self->longer : self->shorter;
    before_width += by_width == next ? 1 : 0;
    before_height += by_height == next ? 1 : 0;
  }
}

static bool is_pallet(const snug_rect_instance *rects) {
  return rects->kind_count == 1 && rects->kinds->turns && rects->instance->container_count == 1 &&
         rects->containers->obstacle_count == 0 &&
         snug_size_area(rects->space) <= PALLET_MOST_COPIES * snug_size_area(rects->kinds->size);
}

static bool search_and_lay(snug_arena *arena, snug_pallet *self, snug_size box) {
  const snug_pallet_box *whole = snug_pallet_box_of(self, self->longer, self->shorter);
  bool is_small = self->longer <= PALLET_MOST_POINTS_FOR_ELLS;
  int passes = is_small ? PALLET_PASSES_BEFORE_ELLS : PALLET_PASSES, most = (int)self->copies_left;
  for (int pass = 0; pass <= passes && whole->count < snug_min(whole->most, most); pass++) {
    snug_pallet_improve_boxes(self, (1 << pass) / 2);
  }
  snug_pallet_frame frame = {{0, 0}, {1, 0}, {0, 1}};
  frame = box.width < box.height ? snug_pallet_transposed(frame) : frame;
  if (is_small && whole->count < snug_min(whole->most, most) && snug_pallet_continues(self)) {
    return snug_pallet_lay_ells(arena, self, frame, most);
  }
  snug_pallet_lay_box(self, frame, self->longer, self->shorter);
  return true;
}

bool snug_pack_pallet(snug_run *run, const snug_rect_instance *rects, uint32_t most,
                      snug_rect_layout *layout) {
  if (!is_pallet(rects)) {
    return true;
  }
  double budget = snug_min(run->work_left, PALLET_WORK_A_SECOND * (run->deadline - snug_clock()));
  snug_pallet self = {run,
                      rects->kinds->size,
                      .random = snug_random_stream(run->seed, 0),
                      .work_limit = snug_min(PALLET_SHARE * budget, PALLET_MOST_WORK),
                      .layout = layout,
                      .copies_left = most};
  /* One pass of straight cuts takes about the cube of the points. */
  if (!list_points(&self, rects->space) ||
      2.0 * self.longer * self.longer * self.shorter > self.work_limit) {
    return true;
  }
  snug_arena scratch = snug_arena_make(run->arena.allocator);
  bool done =
      snug_pallet_list_boxes(&scratch, &self) && search_and_lay(&scratch, &self, rects->space);
  snug_run_charge(run, self.work - self.charged);
  snug_arena_release(&scratch);
  return done;
}
