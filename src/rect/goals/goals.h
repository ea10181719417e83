/* The `beam` method's search for each goal. Each fills in the outcome, and returns false when out
 * of memory. */
#pragma once

#include "rect/workspace.h"

/* "strip", "square" and "area". */
bool snug_solve_open_size(snug_rect_workspace *workspace, double proof_share,
                          snug_outcome *outcome);

/* Its first and last steps alone: the best of the constructions with the least cost that the bounds
 * allow, and the outcome of a layout. */
bool snug_open_size_first_layout(snug_rect_workspace *workspace, snug_rect_layout *spots,
                                 double *floor);
bool snug_open_size_outcome(snug_rect_workspace *workspace, const snug_rect_layout *spots,
                            double bound, snug_outcome *outcome);

bool snug_solve_fill(snug_rect_workspace *workspace, snug_outcome *outcome);

bool snug_solve_bins(snug_rect_workspace *workspace, snug_outcome *outcome);
