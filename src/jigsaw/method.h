/* Sheets without waste, of polygons whose edges match, for the goals "bins" and "fill". */
#pragma once

#include "base/run.h"
#include "geom/instance.h"

/* The layout has only full sheets, so under "bins" it may leave copies out. The search gives up if
 * it has no full sheet after the work `patience`. Returns false when out of memory. */
bool snug_jigsaw_solve(snug_run *run, const snug_instance *instance, double patience,
                       snug_outcome *outcome);
