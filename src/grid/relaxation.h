/* A bound for the grid, from a linear relaxation. */
#pragma once

#include "grid/circle_grid.h"
#include "search/rounds.h"

typedef struct snug_grid_relaxation {
  double bound;   /* infinite until the first prices are checked */
  bool converged; /* the bound is within a fraction of a percent of the relaxation's optimum */

  /* Private. */
  const snug_circle_grid *grid;
  int layers, steps;
  double work;
  double *shares;                                                /* by site */
  double *prices, *mean_prices, *loads, *new_loads, *mean_loads; /* by layer and node */
  double mean_value;
  double *count_prices, *count_loads; /* by kind */
  double *prefix, *sums;              /* scratch space */
} snug_grid_relaxation;

/* Check `arena->failed`. */
void snug_grid_relaxation_init(snug_arena *arena, const snug_circle_grid *grid,
                               snug_grid_relaxation *self);

/* Steps until it has spent `work` or has converged. Returns the work. */
double snug_grid_relax(snug_grid_relaxation *self, const snug_searcher *searcher, double work);
