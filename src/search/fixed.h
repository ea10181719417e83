/* Solvers never see fixed items, only the remainder of a problem, in which their copies are
 * obstacles. lua/snug/search/remainder.lua makes it. This puts the two halves together again. */
#pragma once

#include "geom/instance.h"

typedef struct snug_fixed {
  snug_layout layout;                /* the fixed copies, and the bins that they open */
  const int32_t *items, *containers; /* for each of the remainder's, its index in the whole */
} snug_fixed;

/* Writes the fixed copies, and then those of a layout of the remainder, to `whole`, which must have
 * room for the placements and bins of both. The open bins come first. `numbers` is scratch room
 * for each bin of `rest`. The open size is left alone. */
void snug_fixed_join(const snug_fixed *self, const snug_layout *rest, int32_t *numbers,
                     snug_layout *whole);

/* The box for "area" once it also holds the fixed copies. A strip or a square needs no such care,
 * since the least one for the other copies stays the least as it grows. */
snug_vec snug_grown_to_least_size(const snug_instance *instance, snug_vec size);
