/* Rebuilds trees of cuts from placements. */
#pragma once

#include "base/run.h"
#include "rect/guillotine/cut_layout.h"

/* Writes the user's start in whole units. It may break any rule, and is not measured. Returns false
 * when out of memory. */
bool snug_round_start(snug_allocator *allocator, const snug_rect_instance *rects,
                      const snug_layout *start, snug_cut_layout *layout);

/* Makes the forest hold as much of the layout as keeps every rule. The last bin becomes the last
 * sheet. Parts that overlap by at most `forgiven` are moved apart. Returns false when out of
 * memory. */
bool snug_forest_read(snug_forest *forest, const snug_cut_layout *layout, int64_t forgiven,
                      snug_run *run, int worker);
