/* A sequence pair (Murata, Fujiyoshi, Nakatake and Kajitani 1996): two orders of the blocks, which
 * say how any two lie. A block that comes before another in both is left of it. One that comes
 * before it only in the second is below it. Every pair of orders stands for a layout without
 * overlap, and every such layout has a pair. */
#pragma once

#include "anneal/rects/blocks.h"

typedef struct snug_sequence_pair {
  const snug_blocks *problem;
  int *order[2]; /* the blocks, in each order */
  int *rank[2];  /* where each block stands in each order */

  /* Scratch. */
  double *ends[2];
  int *waiting;
} snug_sequence_pair;

bool snug_sequence_pair_init(snug_sequence_pair *self, snug_arena *arena,
                             const snug_blocks *problem);

/* Finds orders that agree with a layout. Where blocks overlap, they agree as far as they can. */
void snug_sequence_pair_read(snug_sequence_pair *self, const snug_rect_block *blocks);

/* Puts each block as far left and down as the orders and the obstacles allow. */
void snug_sequence_pair_pack(snug_sequence_pair *self, snug_rect_block *blocks);

/* Exchanges two blocks in one of the orders. */
void snug_sequence_pair_swap(snug_sequence_pair *self, int which, int a, int b);

/* Moves a block to another rank in one of the orders. */
void snug_sequence_pair_move(snug_sequence_pair *self, int which, int block, int rank);
