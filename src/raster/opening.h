/* `ordered` for every goal but "sparse": a quick first layout, for a search to start from. */
#ifndef SNUG_RASTER_OPENING_H
#define SNUG_RASTER_OPENING_H

#include "base/run.h"
#include "geom/instance.h"

/* Places the items by falling area, each as low as it goes. With `resolution` at 0 it chooses one.
 * The layout may be incomplete. Returns false when out of memory. */
bool snug_opening_solve(snug_run *run, const snug_instance *instance, double resolution,
                        snug_outcome *outcome);

#endif
