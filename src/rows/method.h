/* The quickest first layout for the goal "circle", for any shapes and any number of copies. */
#pragma once

#include "base/run.h"
#include "geom/instance.h"

/* It runs to its end on any budget. Returns false when out of memory. */
bool snug_rows_solve(snug_run *run, const snug_instance *instance, snug_outcome *outcome);
