/* `nest`: overlap minimisation for any shapes, for every goal but "sparse". See docs/nest.md. */
#pragma once

#include "base/run.h"
#include "geom/instance.h"

/* Improves on `start`, which must be valid but may be incomplete, or NULL. For a goal with an open
 * size it must state that size. Returns false when out of memory. */
bool snug_nest_solve(snug_run *run, const snug_instance *instance, const snug_layout *start,
                     snug_outcome *outcome);
