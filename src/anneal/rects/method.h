/* The part of `anneal` for upright rectangles in one box. It can rearrange a layout that is too
 * tight for single copies to pass each other. */
#pragma once

#include "objective/objective.h"

/* Whether the copies that `start` places are upright rectangles in one box, and few enough for the
 * run's budget. */
bool snug_anneal_rects_suits(const snug_run *run, const snug_copies *start, size_t placed);

/* Spends a share of the run's budget on a start that suits it. `layout` and `score` are the best so
 * far; each improvement is written to them, and reported. If it finds none, it ends early. Returns
 * false when out of memory. */
bool snug_anneal_rects(snug_run *run, const snug_objective *objective, const snug_layout *start,
                       snug_copies *layout, snug_score *score);
