/* Works out how to saw a layout that keeps the rule `guillotine`. The verifier shares none of this.
 */
#pragma once

#include "base/sort.h"
#include "geom/instance.h"

/* Hears of each cut, in an order that can be sawn, and of each piece of waste. */
typedef struct snug_saw_listener {
  void (*cut)(void *context, snug_cut cut);
  void (*waste)(void *context, int32_t bin, snug_box box);
  void *context;
} snug_saw_listener;

/* `sizes` has each bin's. Clears `cuttable` at the first bin that cannot be cut. All memory in use
 * while the listener runs is the arena's. Returns false when out of memory. */
bool snug_list_cuts(snug_arena *arena, const snug_instance *instance, snug_layout layout,
                    const snug_vec *sizes, int32_t bin_count, snug_saw_listener listener,
                    bool *cuttable);
