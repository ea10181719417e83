/* The two methods of Serhat (2021), COMPACT, for the goal "fill". Each returns false when out of
 * memory. */
#pragma once

#include "ga/ga.h"
#include "raster/metric.h"
#include "search/order.h"

typedef struct snug_paper_options {
  snug_raster_grid grid;
  bool ring; /* walls count as ones */
  snug_metric metric;
  bool containment, no_overlap; /* the GA's constraints */
  snug_ga_settings ga;
  snug_order order; /* for `ordered` */
  bool scan;        /* for `ordered`: try every position rather than evolve one */
  int restarts;     /* for `concurrent`: further GA runs while there is no valid layout */
} snug_paper_options;

/* Places the items one by one. */
bool snug_ordered_solve(snug_run *run, const snug_instance *instance,
                        const snug_paper_options *options, snug_outcome *outcome);

/* Places all the items at once. No item's count may be "any". */
bool snug_concurrent_solve(snug_run *run, const snug_instance *instance,
                           const snug_paper_options *options, snug_outcome *outcome);
