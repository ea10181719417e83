/* A block is a rectangle that copies fill without waste: one copy, a pair of blocks side by side,
 * or a pinwheel of five. A block that is no part of another is loose.
 *
 *     +---+-------+
 *     |   |   2   |
 *     | 1 +---+---+      +---+-----+
 *     |   | 4 |   |      | 0 |  1  |
 *     +---+---+ 3 |      +---+-----+
 *     |   0   |   |
 *     +-------+---+
 *
 * A block is turned by mirroring it in the diagonal, which turns all its parts. An orientation here
 * is twice a block's index, plus one when it is turned. */
#pragma once

#include "rect/assembly/tuning.h"
#include "rect/workspace.h"

enum { SNUG_PAIR_PARTS = 2, SNUG_PINWHEEL_PARTS = 5 };
enum { SNUG_MOST_BLOCKS = 2 * ASSEMBLY_MOST_COPIES, SNUG_NO_BLOCK = -1 };

/* The ways in which a block may lie, as bits. */
enum { SNUG_UNTURNED = 1, SNUG_TURNED = 2 };

typedef struct snug_assembly_block {
  int32_t sides[2];                   /* the width and the height */
  float gain;                         /* what joining its parts added to the score */
  float loose_cost;                   /* what it takes off the score while it is loose */
  int16_t parts[SNUG_PINWHEEL_PARTS]; /* orientations, in the order of the picture */
  int16_t holder;                     /* the block that it is a part of, or SNUG_NO_BLOCK */
  uint8_t part_count;                 /* 0 for a copy */
  uint8_t ways;
} snug_assembly_block;

/* The copies are the first blocks, in the order of their kinds. */
typedef struct snug_assembly_blocks {
  double score;
  int loose_count, unused_count;
  int16_t loose[ASSEMBLY_MOST_COPIES];
  int16_t unused[ASSEMBLY_MOST_COPIES]; /* indices that new blocks may take */
  snug_assembly_block all[SNUG_MOST_BLOCKS];
} snug_assembly_blocks;

static inline snug_size snug_block_size(const snug_assembly_blocks *self, int orientation) {
  const int32_t *sides = self->all[orientation / 2].sides;
  return (snug_size){sides[orientation % 2], sides[1 - orientation % 2]};
}

/* Makes every copy a loose block, at no cost. */
void snug_start_blocks(snug_assembly_blocks *self, const snug_rect_instance *rects);

/* Adds a block whose parts are all loose, and returns its index. */
int snug_join_block(snug_assembly_blocks *self, const snug_assembly_block *block);

/* Takes apart a block that is no copy, and all that hold it. Marks the parts in `freed`. */
void snug_split_block(snug_assembly_blocks *self, int index, bool *freed);

/* Writes the layout of the only loose block, in a way in which it may lie. */
void snug_write_blocks(const snug_assembly_blocks *self, const snug_rect_instance *rects,
                       snug_rect_layout *layout);
