/* `nest`: overlap minimisation for any shapes, for every goal but "sparse". See docs/nest.md. */
#pragma once

#include "base/run.h"
#include "geom/instance.h"

/* Improves on `earlier`, whose layout, size and bins it reads if it is `found`. That layout must be
 * valid, but may be incomplete. Returns false when out of memory. */
bool snug_nest_solve(snug_run *run, const snug_instance *instance, const snug_outcome *earlier,
                     snug_outcome *outcome);
