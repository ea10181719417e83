/* The `repair` method, for the goal "fill": ordered placement under ever different orderings,
 * metrics and tie-breaks, with parts of the layout torn out and placed again. */
#pragma once

#include "base/run.h"
#include "geom/instance.h"

/* Returns false when out of memory. */
bool snug_repair_solve(snug_run *run, const snug_instance *instance, double resolution,
                       snug_outcome *outcome);
