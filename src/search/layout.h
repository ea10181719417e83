/* Building and copying layouts, and the bookkeeping of bins that every solver for "bins" needs. */
#pragma once

#include "search/quality.h"

/* Makes an empty layout with room for so many placements and bins. Its size is NaN. Returns false
 * when out of memory. */
bool snug_layout_init(snug_arena *arena, size_t placements, size_t bins, snug_layout *layout);

/* `to` must have room. */
void snug_layout_copy(snug_layout *to, const snug_layout *from);

/* The snug_layout_writer for a solver that keeps its best as a snug_layout, which is the source. */
bool snug_write_layout(const void *source, snug_arena *arena, snug_layout *layout);

/* Starts a bin of this container. */
static inline void snug_layout_open_bin(snug_layout *layout, int container) {
  layout->bins[layout->bin_count++] = container;
}

/* Puts a copy in the newest bin. */
static inline void snug_layout_add(snug_layout *layout, snug_placement placement) {
  placement.bin = layout->bin_count > 0 ? (int32_t)layout->bin_count - 1 : 0;
  layout->placements[layout->count++] = placement;
}

/* In these two, `bins` lists the container of each bin in use. */
double snug_bins_cost(const snug_instance *instance, const int32_t *bins, size_t count);
bool snug_container_in_stock(const snug_instance *instance, const int32_t *bins, size_t count,
                             int container);

/* The quality of a layout for "bins", when `copies` are to be placed. */
snug_quality snug_bins_quality(const snug_instance *instance, const snug_layout *layout,
                               size_t copies);
