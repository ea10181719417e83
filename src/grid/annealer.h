/* One searcher's simulated annealing over the sites of a grid. */
#pragma once

#include "base/sort.h"
#include "grid/selection.h"
#include "search/rounds.h"

/* The order in which free nodes are taken. A node's key is its position along `direction`, less
 * `inward` times its distance from the middle, plus `noise` times a random number. */
typedef struct snug_grid_sweep {
  snug_vec direction;
  double inward, noise;
} snug_grid_sweep;

typedef struct snug_grid_annealer {
  snug_grid_choice best;

  /* Private. */
  const snug_circle_grid *grid;
  snug_searcher *searcher;
  snug_grid_selection now;
  int cycles;
  double moves, cycle_moves, temperature; /* of this cycle; the temperature is that at its start */
  snug_grid_sweep sweep;
  snug_keyed *candidates, *kind_order;
  int32_t *changes; /* the sites that the move in hand added or removed, in order */
  int32_t change_count;
} snug_grid_annealer;

/* Makes the searcher's state an annealer. Check `arena->failed`. */
void snug_grid_annealer_init(snug_arena *arena, const snug_circle_grid *grid,
                             snug_searcher *searcher);

/* Goes on until it has spent `work`, or `best` is complete and worth `enough`. Returns the work. */
double snug_grid_anneal(snug_grid_annealer *self, double work, double enough);
