/* Removes the overlap from a workspace's layout, if it can. It goes one move at a time, so that its
 * caller can pause it. */
#pragma once

#include "nest/settle.h"

typedef enum snug_separator_status {
  SNUG_SEPARATING,
  SNUG_SEPARATED,
  SNUG_STUCK
} snug_separator_status;

typedef struct snug_separator {
  snug_nest_workspace *space;
  snug_settler settler;
  snug_nest_layout least;     /* the layout of least overlap so far */
  snug_nest_layout unsettled; /* to go back to when settling fails */
  double least_overlap;
  double overlap_at_return; /* `least_overlap` when it last went back to `least` */
  int patience, passes, idle_passes, strikes;
  bool is_tight; /* the caller sets it for a layout that has been shrunk, and so has no holes */
  snug_collision *collisions; /* as last measured */
  int collision_count, collision_room;
  int *queue, queued; /* the copies that this pass has yet to move */
  bool *listed;       /* by copy, while the queue is being made */
} snug_separator;

/* Returns false when out of memory. */
bool snug_separator_init(snug_arena *arena, snug_nest_workspace *space, snug_separator *self);

/* Starts from the workspace as it stands. After `patience` passes without a gain it goes back to
 * `least`, and it gives up when that has not helped `strikes` times. */
void snug_separator_start(snug_separator *self, int patience, int strikes);

/* When stuck, the workspace holds the layout of least overlap. */
snug_separator_status snug_separator_step(snug_separator *self);

/* The unweighted overlap of the workspace as it stands; 0 when it is valid. */
double snug_separator_measure(snug_separator *self);
