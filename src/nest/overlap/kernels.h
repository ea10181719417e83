/* How badly a copy overlaps the others. Two pieces overlap by their penetration depth. A pair of
 * bodies costs the root of its pieces' depths, so that one deep overlap beats several shallow ones.
 *
 *   costs:      the weighted sum at each place of a batch. Sums of `limit` or more are too low.
 *   collisions: lists a placed copy's collisions with the walls and other bodies, unweighted.
 *               It passes over the bodies that are marked in `skipped`.
 *
 * Both work in single precision, and overlook depths that rounding could explain. They only guide
 * the search: contacts.h says whether a layout is valid. Three more kernels serve scan.c:
 *
 *   add_shadow:  adds a shadow, times a weight, to a window.
 *   sum_columns: makes each cell of a window the sum of itself and those below it.
 *   best_cell:   finds the cell, before `end` and not near `shunned`, at which a shadow's runs hold
 *                the least of a summed window. It returns half of that, or -1 if there is no cell.
 *
 * Every variant gives the same numbers.
 */
#pragma once

#include "nest/workspace.h"

#include <stdlib.h>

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
