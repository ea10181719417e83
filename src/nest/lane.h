/* One of the searches that run side by side. It sets itself one attempt after another, each a plan
 * with overlaps to work out. shrink.c chooses them for the open goals, and load.c for the rest. */
#pragma once

#include "nest/separate.h"

typedef struct snug_lane snug_lane;

typedef struct snug_strategy {
  /* Takes up from `best`, which is new to it or may not exist. */
  void (*resume)(snug_lane *lane);
  /* Sets the table and starts the separator. Returns false when nothing is left to try. */
  bool (*begin)(snug_lane *lane);
  void (*end)(snug_lane *lane, bool apart);
} snug_strategy;

snug_strategy snug_shrinking(void);
snug_strategy snug_loading(void);

struct snug_lane {
  snug_table table;
  snug_separator separator;
  snug_record best, draft;
  snug_plan base;  /* where the next attempt starts */
  double progress; /* the share of the budget that is spent */
  double bound;    /* on the cost */
  bool attempting, finished, out_of_memory;
  int failures; /* since the last gain */

  /* For shrinking. */
  double step, base_overlap;

  /* For loading. */
  double *filled; /* the parts' area, by sheet */
  double base_worth, best_worth;
  bool base_is_valid;
  int batch;
};

/* NULL when out of memory. */
snug_lane *snug_lane_make(snug_run *run, snug_arena *arena, const snug_stock *stock);

/* Late in the budget, a lane stops exploring and only squeezes the best layout. */
static inline bool snug_lane_is_late(const snug_lane *lane) {
  return lane->progress > 0.92;
}

/* Makes the table, which must hold no overlap, the lane's best if it is better. */
bool snug_lane_offer(snug_lane *lane);

/* Ends an open goal's best layout on its exact size. */
void snug_polish(snug_lane *lane);
