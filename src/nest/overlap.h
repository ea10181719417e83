/* How badly a part overlaps the others. Two pieces overlap by their penetration depth. A pair of
 * bodies costs the root of its pieces' depths, so that one deep overlap beats several shallow ones.
 *
 *   cost:       the weighted sum for a trial; it returns early once that reaches `limit`.
 *   collisions: lists a placed part's collisions with itself and with later bodies, unweighted.
 *
 * Every variant gives the same numbers. */
#pragma once

#include "nest/table.h"

snug_overlap_kernels snug_overlap_portable(void);
snug_overlap_kernels snug_overlap_avx2(void);

/* How far apart two things are, negative for an overlap, and the way for the first to move off. */
typedef struct snug_parting {
  double distance;
  snug_vec way;
} snug_parting;

/* Each takes the first disc's centre in the other figure's coordinates. */
snug_parting snug_discs_parting(const snug_figure *disc, snug_vec centre, const snug_figure *other);
snug_parting snug_disc_parting(const snug_figure *disc, snug_vec centre, const snug_figure *other,
                               const snug_piece *piece);

/* How far a trial passes the rim of a round sheet, or its margin. */
double snug_rim_depth(const snug_table *table, const snug_trial *trial);
