/* One of the searches that run side by side. It makes one attempt after another: its strategy sets
 * up a layout that would be a gain but has overlaps, and the separator tries to remove them. */
#pragma once

#include "nest/separate.h"

typedef struct snug_nest_searcher {
  const snug_nest_instance *nest;
  snug_nest_workspace space; /* holds the attempt */
  snug_separator separator;
  snug_nest_layout current; /* where the next attempt starts */
  snug_nest_solution best;
  snug_layout draft; /* room for an export, which may fail */
  double spent;      /* the share of the budget */
  double bound;      /* on the cost */
  int failures;      /* attempts since the last gain */
  bool attempting, finished, out_of_memory;

  /* For open_size.c. */
  double shrink;          /* the share of the cost that the next attempt takes off */
  bool resumes;           /* it began with a smaller shrink, which grows while attempts succeed */
  bool eases;             /* the next attempt gives the current layout more room */
  int easy_gains;         /* attempts in a row that succeeded */
  double current_overlap; /* infinite while there is no current layout */

  /* For fill_and_bins.c and bins.c. */
  double *filled;                   /* the copies' area, by bin */
  double current_worth, most_worth; /* placed now, and at most since the bins were chosen */
  bool current_is_valid;            /* it is known to have no overlap */
  int at_once;                      /* how many copies the next attempt inserts */
} snug_nest_searcher;

/* Which attempts to make. There is one strategy for each family of goals. */
typedef struct snug_nest_strategy {
  /* Goes on from the searcher's `best`, which has just changed or does not exist yet. */
  void (*restart)(snug_nest_searcher *self);
  /* Sets up the workspace and starts the separator. Returns false when nothing is left to try. */
  bool (*begin_attempt)(snug_nest_searcher *self);
  void (*end_attempt)(snug_nest_searcher *self, bool separated);
} snug_nest_strategy;

extern const snug_nest_strategy SNUG_NEST_OPEN_SIZE, SNUG_NEST_FILL_AND_BINS;

/* `self` must be zeroed. Returns false when out of memory. */
bool snug_nest_searcher_init(snug_run *run, snug_arena *arena, const snug_nest_instance *nest,
                             snug_nest_searcher *self);

/* Late in the budget, a searcher stops exploring and only shrinks the best layout. */
static inline bool snug_nest_is_late(const snug_nest_searcher *self) {
  return self->spent > NEST_LATE;
}

/* Makes the workspace's layout, which must have no overlap, the searcher's best if it is better.
 * Returns whether it did. */
bool snug_nest_offer(snug_nest_searcher *self);

/* Brings the open size of the searcher's best layout down to the exact one. */
void snug_nest_polish(snug_nest_searcher *self);
