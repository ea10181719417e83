/* The `beam` method's search for each goal. A beam search only fills a box that it is given, so
 * these choose the boxes and the copies for it. Each function returns false when out of memory.
 *
 * Each goal has two bounds. The kinds' bound holds for the kinds in whole units, and the search
 * ends when it gets there. The outcome's bound holds for the instance itself. They are the same
 * when the kinds are equivalent to the instance. */
#pragma once

#include "rect/workspace.h"

/* "strip", "square" and "area". */
bool snug_solve_open_size(snug_rect_workspace *workspace, double proof_share,
                          snug_outcome *outcome);

/* Its first step alone: the best of the constructions, and the kinds' bound. */
bool snug_open_size_first_layout(snug_rect_workspace *workspace, snug_rect_layout *layout,
                                 double *kinds_bound);

/* Its last step alone: the outcome of a layout, with a bound for the instance. */
bool snug_open_size_outcome(snug_rect_workspace *workspace, const snug_rect_layout *layout,
                            double bound, snug_outcome *outcome);

bool snug_solve_fill(snug_rect_workspace *workspace, snug_outcome *outcome);

bool snug_solve_bins(snug_rect_workspace *workspace, snug_outcome *outcome);
