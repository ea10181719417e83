#include "offcut/bins.h"

void snug_offcut_link_copy(snug_offcut_bins *self, size_t copy) {
  snug_offcut_bin *bin = &self->bins[self->layout.placements[copy].bin];
  self->next[copy] = bin->count > 0 ? bin->first : SNUG_OFFCUT_END;
  bin->first = (int32_t)copy;
  bin->count++;
  bin->area += snug_offcut_area(self, copy);
}

bool snug_offcut_sort(snug_offcut_bins *self, snug_keyed *entries, size_t count) {
  snug_arena *arena = &self->placer.space.run->arena;
  self->placer.space.work += OFFCUT_COPY_WORK * (double)count;
  if (!snug_sort_keyed(arena->allocator, entries, count)) {
    arena->failed = true;
  }
  return !arena->failed;
}

snug_box snug_offcut_box(snug_offcut_bins *self, snug_placement placement) {
  const snug_shape *shape = &self->instance->items[placement.item].shape;
  self->placer.space.work += OFFCUT_PIECE_WORK * snug_shape_piece_count(shape);
  return snug_shape_box(shape, snug_shape_pose(shape, placement.position, placement.angle));
}

static void list_bin(snug_offcut_bins *self, int32_t bin) {
  for (int32_t copy = self->bins[bin].first; copy != SNUG_OFFCUT_END; copy = self->next[copy]) {
    uint64_t item = (uint64_t)self->layout.placements[copy].item;
    self->listed[self->listed_count++] = (snug_keyed){item, (uint32_t)copy};
  }
}

bool snug_offcut_list(snug_offcut_bins *self, int32_t bin, int32_t other) {
  self->listed_count = 0;
  list_bin(self, bin);
  if (other != SNUG_OFFCUT_END) {
    list_bin(self, other);
  }
  /* Sorting by item first keeps the copies of each together, so that they share their scans. */
  if (!snug_offcut_sort(self, self->listed, self->listed_count)) {
    return false;
  }
  snug_vec size = {0, 0};
  int32_t measured = SNUG_OFFCUT_END;
  for (size_t i = 0; i < self->listed_count; i++) {
    int32_t item = self->layout.placements[self->listed[i].index].item;
    if (item != measured) {
      size = snug_box_size(snug_offcut_box(self, (snug_placement){.item = item}));
      measured = item;
    }
    self->listed[i].key = snug_key_of_double(-size.x * size.y);
  }
  return snug_offcut_sort(self, self->listed, self->listed_count);
}
