/* The `beam` method: rectangles in boxes, for every goal but "sparse". */
#pragma once

#include "base/run.h"
#include "geom/instance.h"

/* For the goals that leave the size open, `proof_share` of the work, which must be below 1, goes to
 * the exact test. Returns false when out of memory. */
bool snug_beam_solve(snug_run *run, const snug_instance *instance, double proof_share,
                     snug_outcome *outcome);
