/* What bins for all the rectangles must cost. */
#pragma once

#include "base/sort.h"
#include "rect/instance.h"

typedef struct snug_bin_bounds {
  double kinds_bound;   /* for the kinds in whole units */
  snug_keyed *by_price; /* the containers, the cheapest for their area first */
} snug_bin_bounds;

/* Also sets the outcome's bound, which is for the instance itself, or `infeasible` if the stock is
 * too small. Returns false when out of memory. */
bool snug_bound_bins(snug_arena *arena, const snug_rect_instance *rects, snug_bin_bounds *self,
                     snug_outcome *outcome);
