/* How badly a copy overlaps the others. Two pieces overlap by their penetration depth. A pair of
 * bodies costs the root of its pieces' depths, so that one deep overlap beats several shallow ones.
 *
 *   cost:       the weighted sum for a trial; it returns early once that reaches `limit`.
 *   collisions: lists a placed copy's collisions with itself and with later bodies, unweighted.
 *
 * Every variant gives the same numbers. */
#pragma once

#include "nest/workspace.h"

snug_overlap_kernels snug_overlap_portable(void);
snug_overlap_kernels snug_overlap_avx2(void);

/* How far apart two things are, negative for an overlap, and the way for the first to move off. */
typedef struct snug_separation {
  double distance;
  snug_vec direction;
} snug_separation;

/* Each takes the first disc's centre in the other collider's coordinates. */
snug_separation snug_disc_to_disc(const snug_collider *disc, snug_vec centre,
                                  const snug_collider *other);
snug_separation snug_disc_to_piece(const snug_collider *disc, snug_vec centre,
                                   const snug_collider *other, const snug_nest_piece *piece);

/* How far a trial passes the rim of a round bin, or its margin. */
double snug_rim_depth(const snug_nest_workspace *space, const snug_nest_trial *trial);
