/* The `beam` method: rectangles in boxes, for every goal but "sparse". */
#pragma once

#include "base/run.h"
#include "geom/instance.h"

/* For the goals that leave the size open, `proof_share` of the work, which must be below 1, goes to
 * the exact test. The search goes on from `start` unless that is NULL. Returns false when out of
 * memory. */
bool snug_beam_solve(snug_run *run, const snug_instance *instance, double proof_share,
                     const snug_layout *start, snug_outcome *outcome);
