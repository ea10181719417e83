/* Circles on a grid, after Litvinchev and Ozuna (2014). Every item must be a circle. Each function
 * returns false when out of memory. */
#pragma once

#include "grid/search.h"
#include "mip/solver.h"

/* The built-in search, for "fill" and for "bins". */
bool snug_grid_fill(snug_run *run, const snug_instance *instance, snug_lattice_options options,
                    snug_outcome *outcome);
bool snug_grid_bins(snug_run *run, const snug_instance *instance, snug_lattice_options options,
                    snug_outcome *outcome);

/* Makes the chosen sites the outcome's layout. */
bool snug_grid_finish(snug_arena *arena, const snug_lattice *lattice, const snug_chosen *chosen,
                      snug_outcome *outcome);

typedef struct snug_circle_rows {
  bool pairs;   /* the paper's (5): two sites that conflict */
  bool points;  /* (7): a node lies inside at most one circle; not valid with nesting */
  bool centres; /* (8): at most one centre of a kind lies within its radius of a node */
  bool relaxed; /* only the linear relaxation, for its bound */
} snug_circle_rows;

/* The 0-1 model, for "fill". */
bool snug_grid_mip(snug_run *run, const snug_instance *instance, snug_lattice_options options,
                   snug_circle_rows rows, const snug_mip_request *request, snug_outcome *outcome);
