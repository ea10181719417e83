/* Guided local search: each round moves every colliding part, and then raises the weights of the
 * pairs that still overlap. It goes one move at a time, so that its caller can pause it. */
#pragma once

#include "nest/settle.h"

typedef enum snug_progress { SNUG_GOING, SNUG_APART, SNUG_STUCK } snug_progress;

typedef struct snug_separator {
  snug_table *table;
  snug_settler settler;
  snug_plan least, unsettled; /* `least` is the plan of least overlap so far */
  double least_overlap, mark, settled_at;
  int patience, idle_rounds, strikes;
  snug_collision *collisions;
  int collision_count, collision_room;
  int *queue, queued;
  bool *listed;
} snug_separator;

/* Returns false when out of memory. */
bool snug_separator_init(snug_arena *arena, snug_table *table, snug_separator *self);

/* Starts from the table as it stands. It goes back to its best plan after `patience` rounds without
 * a gain, and gives up when that has not helped `strikes` times. */
void snug_separator_start(snug_separator *self, int patience, int strikes);

/* When stuck, the table holds the plan of least overlap. */
snug_progress snug_separator_step(snug_separator *self);

/* The unweighted overlap of the table as it stands; 0 when it is valid. */
double snug_separator_survey(snug_separator *self);
