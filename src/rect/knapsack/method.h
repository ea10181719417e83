/* The goal "fill" with guillotine cuts. */
#pragma once

#include "base/run.h"
#include "geom/instance.h"

/* It refuses obstacles and very many kinds or copies, and may end without a layout if copies are
 * required. Returns false when out of memory. */
bool snug_knapsack_solve(snug_run *run, const snug_instance *instance, snug_outcome *outcome);
