/* Circles on a grid, after Litvinchev and Ozuna (2014). Every item must be a circle. Each function
 * returns false when out of memory. */
#pragma once

#include "grid/circle_grid.h"
#include "mip/solver.h"

/* The built-in search, for "fill" and for "bins". */
bool snug_grid_fill(snug_run *run, const snug_instance *instance, snug_grid_options options,
                    snug_outcome *outcome);
bool snug_grid_bins(snug_run *run, const snug_instance *instance, snug_grid_options options,
                    snug_outcome *outcome);

/* What both methods for "fill" begin with: the outcome's bound, and the grid or a refusal. */
bool snug_grid_prepare_fill(snug_run *run, const snug_instance *instance, snug_grid_options options,
                            snug_circle_grid *grid, snug_outcome *outcome);

/* Which families of rows the 0-1 model has. */
typedef struct snug_grid_rows {
  bool pairs;   /* the paper's (5): two sites that conflict */
  bool points;  /* (7): a node lies inside at most one circle; not valid with nesting */
  bool centres; /* (8): at most one centre of a kind lies within its radius of a node */
  bool relaxed; /* only the linear relaxation, for its bound */
} snug_grid_rows;

/* The 0-1 model, for "fill". */
bool snug_grid_mip(snug_run *run, const snug_instance *instance, snug_grid_options options,
                   snug_grid_rows rows, const snug_mip_request *request, snug_outcome *outcome);
