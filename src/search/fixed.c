#include "search/fixed.h"

#include "geom/tolerance.h"
#include "search/layout.h"

void snug_fixed_join(const snug_fixed *self, const snug_layout *rest, int32_t *numbers,
                     snug_layout *whole) {
  snug_vec size = whole->size;
  snug_layout_copy(whole, &self->layout);
  whole->size = size;
  bool has_bins = self->layout.bin_count > 0;
  for (size_t bin = 0; has_bins && bin < rest->bin_count; bin++) {
    /* The remainder's first containers are the open bins, in order. */
    numbers[bin] = rest->bins[bin];
    if ((size_t)rest->bins[bin] >= self->layout.bin_count) {
      numbers[bin] = (int32_t)whole->bin_count;
      snug_layout_open_bin(whole, self->containers[rest->bins[bin]]);
    }
  }
  for (size_t i = 0; i < rest->count; i++) {
    snug_placement placement = rest->placements[i];
    placement.item = self->items[placement.item];
    placement.bin = has_bins ? numbers[placement.bin] : 0;
    whole->placements[whole->count++] = placement;
  }
}

snug_vec snug_grown_to_least_size(const snug_instance *instance, snug_vec size) {
  snug_vec least = instance->least_size;
  if (instance->goal != SNUG_AREA || least.x == 0) {
    return size;
  }
  if (instance->containers->power_of_two) {
    least = (snug_vec){snug_power_of_two_from(least.x), snug_power_of_two_from(least.y)};
  }
  return (snug_vec){snug_max(size.x, least.x), snug_max(size.y, least.y)};
}
