/* What can be proved for any shapes, whichever method searches. */
#pragma once

#include "geom/instance.h"

/* Sets the outcome's `misfits`, the items proved to fit no container even alone, and `infeasible`
 * if the goal needs one of them. Returns false when out of memory. */
bool snug_list_misfits(snug_arena *arena, const snug_instance *instance, snug_outcome *outcome);

/* For "fill": sets the outcome's `misfits`, `bound` and `infeasible`. The bound is the most value
 * that the container's area holds when items may be cut. Returns false when out of memory. */
bool snug_bound_fill(snug_arena *arena, const snug_instance *instance, snug_outcome *outcome);

/* The same for any goal, with a bound from area alone; "sparse" has none. */
bool snug_bound_by_area(snug_arena *arena, const snug_instance *instance, snug_outcome *outcome);

/* Raises a bound on the side of a square to a power of two, if the side must be one. */
double snug_round_bound_up(const snug_instance *instance, double bound);
