/* The method `randomized`, for the goal "square". See docs/methods/square.md. */
#pragma once

#include "base/run.h"
#include "geom/instance.h"

/* Every item must be a rectangle with a quarter turn. Returns false when out of memory. */
bool snug_randomized_solve(snug_run *run, const snug_instance *instance, snug_outcome *outcome);
