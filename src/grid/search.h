/* The search for the most valuable sites of one grid. */
#pragma once

#include "grid/selection.h"
#include "search/best.h"

typedef struct snug_grid_search {
  const snug_circle_grid *grid;
  double work;        /* the most to spend, beside the run's own limits */
  uint64_t number;    /* tells apart the random numbers of a run's searches */
  snug_best *overall; /* for "fill", else NULL: it hears of each improvement, and gets a bound */

  snug_grid_choice best; /* set by the search, and kept in its arena */
} snug_grid_search;

/* Returns false when out of memory. */
bool snug_grid_search_run(snug_run *run, snug_arena *arena, snug_grid_search *search);
