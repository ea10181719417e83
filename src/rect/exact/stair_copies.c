#include "rect/exact/stair_copies.h"

#include "base/sort.h"

static void add_kind(snug_stair_copies *self, const snug_rect_instance *rects, snug_size box,
                     uint32_t kind) {
  snug_stair_copy copy = {0};
  for (snug_orientation way = 2 * kind; way <= snug_last_orientation(rects, kind); way++) {
    snug_size size = snug_oriented_size(rects, way);
    if (snug_size_fits(size, box)) {
      int at = copy.orientation_count++;
      copy.orientations[at] = way;
      copy.sizes[at] = (snug_stair){(int32_t)size.width, (int32_t)size.height};
      copy.least_stairs[at] = copy.sizes[at];
    }
  }
  self->mirrors &= copy.orientation_count == 2 || copy.sizes[0].x == copy.sizes[0].y;
  for (uint32_t number = 0; number < rects->kinds[kind].count; number++) {
    /* The first copy has a rule of its own, so no other can stand in for it. */
    copy.waits = number > 0 && self->count > 1;
    self->all[self->count++] = copy;
  }
}

bool snug_stair_copies_init(snug_allocator *allocator, const snug_rect_instance *rects,
                            snug_size box, snug_stair_copies *self) {
  *self = (snug_stair_copies){.box = {(int32_t)box.width, (int32_t)box.height},
                              .mirrors = box.width == box.height};
  snug_keyed order[SNUG_STAIRS_MOST_COPIES];
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    order[i] = (snug_keyed){snug_key_of_double(-snug_size_area(rects->kinds[i].size)), i};
  }
  if (!snug_sort_keyed(allocator, order, rects->kind_count)) {
    return false;
  }
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    add_kind(self, rects, box, order[i].index);
  }
  snug_stair_copy *first = &self->all[0];
  for (int way = 0; way < first->orientation_count; way++) {
    first->least_stairs[way] = (snug_stair){(self->box.x + first->sizes[way].x + 1) / 2,
                                            (self->box.y + first->sizes[way].y + 1) / 2};
  }
  return true;
}
