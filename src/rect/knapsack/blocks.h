/* Fills a sheet from the bottom up, by joining blocks of copies two at a time. */
#pragma once

#include "base/random.h"
#include "rect/knapsack/table.h"

enum { SNUG_ONE_COPY = 2 }; /* in place of an axis */

typedef struct snug_block_node {
  uint32_t first, second; /* its halves; for one copy, `first` is the orientation */
  int axis;
  double area;
  bool is_kept; /* the next pass starts with this block */
} snug_block_node;

/* How a layout was joined. Each node comes after its halves, so the whole is last. */
typedef struct snug_block_tree {
  snug_block_node *nodes; /* with room for twice the copies that could fit */
  uint32_t count;
  double value;
} snug_block_tree;

typedef struct snug_pass {
  const snug_cut_table *table; /* NULL, or built */
  uint32_t breadth;            /* how many blocks of each level are kept */
  double to_beat;              /* layouts of no more value are of no interest */
  snug_block_tree *tree;       /* NULL, or gets the layout that the pass finds */
  /* NULL, or else the pass starts with the tree's kept blocks and only the kinds marked here. */
  const bool *free_kinds;
  /* What a block's rank loses: for each copy, this share of a mean kind's area, and this share of
   * the area by which it falls short of spanning the sheet. */
  double copy_weight, span_weight;
  snug_random *random; /* NULL, or adds noise to each kind's weight */
} snug_pass;

/* Makes one pass, and improves the sheet's layout if it can. Sets `bound`, which is negative once
 * the search is complete: no layout of the blocks that it started with has more value than
 * `to_beat`, the one found, and that. Returns false when out of memory. */
bool snug_join_blocks(snug_allocator *allocator, snug_knapsack *sheet, snug_pass pass,
                      double *bound);
