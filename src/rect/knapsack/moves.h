/* Improves a layout by taking it apart into a few blocks and loose copies, and joining them anew.
 */
#pragma once

#include "base/random.h"
#include "rect/knapsack/blocks.h"

typedef struct snug_block_moves {
  snug_block_tree tree; /* what moves go on from; it may be a little worse than the best */
  double record;        /* the most value that the tree has had since the last fresh start */
  int idle;             /* moves since the record rose */
  snug_random random;
  int32_t *left;    /* by kind: the copies in no kept block */
  bool *free_kinds; /* by kind */
} snug_block_moves;

/* Makes one move on a tree that is not empty. Returns false when out of memory. */
bool snug_move_blocks(snug_block_moves *self, snug_knapsack *sheet, const snug_cut_table *table);
