#include "search/layout.h"

#include <string.h>

bool snug_layout_init(snug_arena *arena, size_t placements, size_t bins, snug_layout *layout) {
  *layout = (snug_layout){.placements = SNUG_NEW(arena, snug_placement, placements),
                          .bins = SNUG_NEW(arena, int32_t, bins),
                          .size = {NAN, NAN}};
  return layout->placements && layout->bins;
}

void snug_layout_copy(snug_layout *to, const snug_layout *from) {
  /* An empty list may be NULL, which memcpy does not allow. */
  if (from->count > 0) {
    memcpy(to->placements, from->placements, from->count * sizeof *to->placements);
  }
  if (from->bin_count > 0) {
    memcpy(to->bins, from->bins, from->bin_count * sizeof *to->bins);
  }
  *to = (snug_layout){to->placements, from->count, to->bins, from->bin_count, from->size};
}

bool snug_write_layout(const void *source, snug_arena *arena, snug_layout *layout) {
  const snug_layout *best = source;
  if (!snug_layout_init(arena, best->count, best->bin_count, layout)) {
    return false;
  }
  snug_layout_copy(layout, best);
  return true;
}

double snug_bins_cost(const snug_instance *instance, const int32_t *bins, size_t count) {
  double cost = 0;
  for (size_t i = 0; i < count; i++) {
    cost += instance->containers[bins[i]].cost;
  }
  return cost;
}

bool snug_container_in_stock(const snug_instance *instance, const int32_t *bins, size_t count,
                             int container) {
  int32_t left = instance->containers[container].count;
  if (left == SNUG_ANY_COUNT) {
    return true;
  }
  for (size_t i = 0; i < count; i++) {
    left -= bins[i] == container;
  }
  return left > 0;
}

snug_quality snug_bins_quality(const snug_instance *instance, const snug_layout *layout,
                               size_t copies) {
  return (snug_quality){(double)(copies - layout->count),
                        snug_bins_cost(instance, layout->bins, layout->bin_count)};
}
