/* Tells which bins of a layout are the same sheet. These functions return false when out of memory.
 */
#pragma once

#include "base/arena.h"
#include "geom/instance.h"

/* Writes the placements bin after bin, in an order that equal sheets share. */
bool snug_sort_by_bin(snug_allocator *allocator, const snug_layout *layout, snug_placement *sorted);

/* Sets, for each bin, the first bin with the same container and the same items in the same places.
 */
bool snug_find_repeats(snug_arena *scratch, const snug_layout *layout, uint32_t *firsts);
