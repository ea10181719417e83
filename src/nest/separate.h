/* Removes the overlap from a workspace's layout, if it can. It goes one move at a time, so that its
 * caller can pause it. */
#pragma once

#include "nest/settle.h"

typedef enum snug_separator_status {
  SNUG_SEPARATING,
  SNUG_SEPARATED,
  SNUG_STUCK
} snug_separator_status;

typedef struct snug_separator_settings {
  int patience;        /* it gives up after so many passes without a gain */
  double heat;         /* how fast weights grow, with 1 as the usual rate */
  double settle_below; /* less overlap than this is worth settling */
  bool is_tight;       /* the layout has been shrunk, and so has no holes to move into */
} snug_separator_settings;

typedef struct snug_separator {
  snug_nest_workspace *space;
  snug_settler settler;
  snug_nest_layout least;     /* the layout of least overlap so far */
  snug_nest_layout unsettled; /* to go back to when settling fails */
  double least_overlap;
  snug_separator_settings settings;
  int passes, idle_passes;
  snug_collision *collisions; /* as last measured */
  int collision_count, collision_room;
  int *queue, queued; /* the copies that this pass has yet to move */
  bool *listed;       /* by copy, while the queue is being made */
} snug_separator;

/* Returns false when out of memory. */
bool snug_separator_init(snug_arena *arena, snug_nest_workspace *space, snug_separator *self);

/* Starts from the workspace as it stands. */
void snug_separator_start(snug_separator *self, snug_separator_settings settings);

/* When stuck, the workspace holds the layout of least overlap. */
snug_separator_status snug_separator_step(snug_separator *self);

/* The unweighted overlap of the workspace as it stands, as the kernels see it. */
double snug_separator_measure(snug_separator *self);
