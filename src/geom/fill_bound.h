/* What can be proved about the goal "fill" for any shapes, whichever method searches. */
#ifndef SNUG_GEOM_FILL_BOUND_H
#define SNUG_GEOM_FILL_BOUND_H

#include "geom/instance.h"

/* True when the item is proved not to fit the container, even alone. */
bool snug_is_misfit(const snug_instance *instance, const snug_container *container,
                    const snug_item *item);

/* Sets the outcome's `misfits`, `bound` and `infeasible`. The bound is the most value that the
 * container's area holds when items may be cut. Returns false when out of memory. */
bool snug_bound_fill(snug_arena *arena, const snug_instance *instance, snug_outcome *outcome);

/* Whether `value` is as good as the bound, but for rounding. */
bool snug_fill_reaches(double value, double bound);

#endif
