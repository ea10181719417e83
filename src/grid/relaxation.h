/* A bound for the grid, from the linear relaxation in which no node lies inside two circles. With
 * nesting that holds only among circles of one kind.
 *
 * A primal-dual method with multiplicative steps works on it. The matrix is a convolution with a
 * disc, so prefix sums along rows stand in for it. Any prices, scaled until they cover every site,
 * give a valid bound, so it may be stopped at any time. */
#pragma once

#include "grid/lattice.h"

typedef struct snug_relaxation {
  double bound;   /* infinite until the first prices are checked */
  bool converged; /* the bound is within a fraction of a percent of the relaxation's optimum */
  double work;

  /* Private. */
  const snug_lattice *lattice;
  int layers, steps;
  double *shares;                       /* by site */
  double *prices, *mean_prices, *loads; /* by layer and node */
  double *mean_loads, mean_value;
  double *count_prices, *count_loads; /* by kind */
  double *prefix, *sums, *new_loads;
} snug_relaxation;

bool snug_relaxation_init(snug_arena *arena, const snug_lattice *lattice, snug_relaxation *self);

/* Steps until `work` is passed. */
void snug_relaxation_advance(snug_relaxation *self, snug_run *run, int worker, double work);
