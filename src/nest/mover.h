/* Tries placements for one copy while all others stay, and changes nothing. The cost of a placement
 * is its weighted overlap. Every placement that it returns lies within the walls, if the copy can.
 */
#pragma once

#include "nest/workspace.h"

typedef struct snug_candidate {
  snug_nest_placement placement;
  double cost;
} snug_candidate;

/* Only one mover may be in use at a time, since all share the workspace's spare collider. */
typedef struct snug_mover {
  snug_nest_workspace *space;
  int copy;
  const snug_nest_kind *kind;
  double length;      /* of the copy's shorter side */
  double spare_angle; /* that the workspace's spare collider has */
} snug_mover;

/* The places of one batch and their costs. */
typedef struct snug_tried {
  snug_nest_placement middle;
  snug_vec span;  /* how far places lie from the middle at most */
  snug_box range; /* within which they were kept */
  const struct snug_pattern *pattern;
  float costs[SNUG_BATCH];
} snug_tried;

snug_mover snug_mover_for(snug_nest_workspace *space, int copy);

/* Tries places that are spread evenly round `middle`, which is the first of them. Costs of `limit`
 * or more are too low. */
void snug_mover_try(snug_mover *self, snug_nest_placement middle, snug_vec span, double limit,
                    snug_tried *tried);

snug_candidate snug_tried_at(const snug_tried *tried, int index);
snug_candidate snug_tried_best(const snug_tried *tried);

/* Improves a candidate by steps that start at `first` and end at `last`, both shares of the copy's
 * length. */
snug_candidate snug_mover_descend(snug_mover *self, snug_candidate best, double first, double last);

/* Writes up to NEST_SCANNED_ANGLES angles to try, and returns how many: all listed ones if they are
 * so few, and otherwise the present one and random ones. */
int snug_mover_choose_angles(snug_mover *self, double *angles);
