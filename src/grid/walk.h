/* A local search for a heavy independent set of sites. A move forces one site in or clears a patch,
 * and then refills greedily. The walk anneals in cycles, each from a fresh start and longer than
 * the last. */
#pragma once

#include "base/random.h"
#include "base/sort.h"
#include "grid/selection.h"

/* A copy of a selection's sites. */
typedef struct snug_chosen {
  int32_t *sites;
  int32_t count;
  double value, shortfall;
} snug_chosen;

/* The order in which free nodes are taken: least `pull` along the plane, less `outward` times the
 * distance from the centre, plus noise. */
typedef struct snug_sweep {
  snug_vec pull;
  double outward, noise;
} snug_sweep;

typedef struct snug_grid_walker {
  snug_selection now;
  snug_chosen best;
  snug_random random;
  snug_run *run;
  int worker;
  bool out_of_memory;

  /* Private. */
  int number, cycles;
  double moves, cycle_moves, heat;
  snug_sweep sweep;
  snug_keyed *candidates, *kind_order;
  int32_t *log; /* the move's changes: a site added, or the complement of one removed */
  int32_t log_size;
} snug_grid_walker;

bool snug_grid_walker_init(snug_run *run, snug_arena *arena, const snug_lattice *lattice,
                           int number, snug_grid_walker *self);

/* Walks until `now.work` passes `work`, or `best` meets every least count and is worth `enough`. */
void snug_grid_walk(snug_grid_walker *self, double work, double enough);

bool snug_chosen_beats(const snug_chosen *one, double value, double shortfall);
