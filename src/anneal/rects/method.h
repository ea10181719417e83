/* The part of `anneal` for upright rectangles in one box. It can rearrange a layout that is too
 * tight for single copies to pass each other. */
#pragma once

#include "objective/objective.h"

/* Spends a share of the run's budget on the copies that `layout` places, or none if they are not
 * upright rectangles in one box. Each improvement is written to `layout` and `score`, and reported.
 * Returns false when out of memory. */
bool snug_anneal_rects(snug_run *run, const snug_objective *objective, snug_copies *layout,
                       snug_score *score);
