/* The ways into the raster solver. `ordered` and `concurrent` are the two methods of "the paper",
 * which is Serhat (2021); see docs/methods/raster.md. They solve the goal "fill" unless they say
 * more. Each function returns false when out of memory. */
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
  bool silent; /* for `ordered`: report no progress, since the fill is a step to another goal */
} snug_paper_options;

/* Places the items one by one. */
bool snug_ordered_solve(snug_run *run, const snug_instance *instance,
                        const snug_paper_options *options, snug_outcome *outcome);

/* The same for any goal but "sparse". */
bool snug_ordered_solve_any_goal(snug_run *run, const snug_instance *instance,
                                 const snug_paper_options *options, snug_outcome *outcome);

/* Its default resolution for the goals other than "fill". */
double snug_ordered_resolution(const snug_instance *instance, bool slow_metric);

/* Places all the items at once. No item's count may be "any". */
bool snug_concurrent_solve(snug_run *run, const snug_instance *instance,
                           const snug_paper_options *options, snug_outcome *outcome);

/* Fills the board under ever different orders and metrics, and fills parts of it again. */
bool snug_repair_solve(snug_run *run, const snug_instance *instance, double resolution,
                       snug_outcome *outcome);

/* A quick layout for any goal but "sparse", for another solver to start from. It may be incomplete.
 * With `resolution` at 0 it chooses one. */
bool snug_first_layout_solve(snug_run *run, const snug_instance *instance, double resolution,
                             snug_outcome *outcome);
