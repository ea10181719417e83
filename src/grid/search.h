/* Walkers and the relaxation, run side by side on one lattice. */
#pragma once

#include "grid/walk.h"

typedef struct snug_grid_search {
  const snug_lattice *lattice;
  double work;   /* the most to spend, beside the run's own limits */
  double enough; /* a value at which to stop */
  bool with_bound;
  bool reports;
  double problem_bound; /* only passed on, with reports */
  uint64_t stream;

  /* Set by the search. */
  snug_chosen best;
  double bound; /* for the grid */
} snug_grid_search;

/* `best` lives in `arena`. Returns false when out of memory. */
bool snug_search_grid(snug_run *run, snug_arena *arena, snug_grid_search *search);
