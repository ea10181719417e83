/* `ordered` for every goal but "sparse": a quick first layout, for a search to start from. */
#pragma once

#include "base/run.h"
#include "geom/instance.h"

/* Places the items by falling area, each as low as it goes. With `resolution` at 0 it chooses one.
 * The layout may be incomplete. Returns false when out of memory. */
bool snug_first_layout_solve(snug_run *run, const snug_instance *instance, double resolution,
                             snug_outcome *outcome);
