/* The problem as the search for upright rectangles sees it.
 *
 * A block is a placed copy, grown by the gap at its top and its right, so that blocks may touch.
 * Lengths are whole numbers of units, held in doubles, so that sums are exact. The origin is the
 * corner of the margin. Index 0 of a pair is along x, and index 1 along y. */
#pragma once

#include "base/arena.h"
#include "geom/units.h"
#include "objective/copies.h"

typedef struct snug_rect_block {
  double at[2], size[2];
  bool turned; /* from its angle in the start */
} snug_rect_block;

typedef struct snug_block_copy {
  int32_t number;  /* in the numbered layout */
  bool turns;      /* it may turn, and that changes its size */
  snug_copy as[2]; /* at its angle in the start, and turned */
} snug_block_copy;

typedef struct snug_blocks {
  const snug_instance *instance;
  snug_units units;
  int count;              /* of the blocks that move */
  int total;              /* with the obstacles, which follow them as blocks that never move */
  snug_rect_block *start; /* `total` of them, as in every array of blocks */
  snug_block_copy *copies;
  double gap, margin;
  double limit[2]; /* no block may end beyond it; infinite where the size is open and has no cap */
  bool open[2];    /* whether the goal leaves that side open */
  double pitch[2]; /* the greatest length that divides all sizes and the obstacles' places */
  double area;     /* of the blocks that move */
  double side;     /* of a square of their mean area */
} snug_blocks;

/* Whether the start's copies are upright rectangles in one box, without `align`, and not too many.
 */
bool snug_blocks_suit(const snug_instance *instance, const snug_copies *start);

/* An obstacle becomes its bounding box. */
bool snug_blocks_init(snug_blocks *self, snug_arena *arena, const snug_instance *instance,
                      const snug_copies *start);

/* Puts a block's copy in a numbered layout. It leaves the layout's size alone. */
void snug_blocks_write(const snug_blocks *self, int index, const snug_rect_block *block,
                       snug_copies *layout);

/* The size of a numbered layout of these blocks. */
snug_vec snug_blocks_size_used(const snug_blocks *self, const snug_rect_block *blocks);

/* How far the blocks reach beyond the limits, summed over both axes. */
double snug_blocks_excess(const snug_blocks *self, const snug_rect_block *blocks);

/* The box that the blocks may use without making an open size grow. */
void snug_blocks_room(const snug_blocks *self, const snug_rect_block *blocks, double room[2]);

static inline double snug_block_end(const snug_rect_block *block, int axis) {
  return block->at[axis] + block->size[axis];
}

/* How far two blocks would have to move apart along an axis; negative when they lie apart. */
static inline double snug_block_depth(const snug_rect_block *a, const snug_rect_block *b,
                                      int axis) {
  return snug_min(snug_block_end(a, axis) - b->at[axis], snug_block_end(b, axis) - a->at[axis]);
}

static inline bool snug_blocks_overlap(const snug_rect_block *a, const snug_rect_block *b) {
  return snug_min(snug_block_depth(a, b, 0), snug_block_depth(a, b, 1)) > 0;
}

static inline void snug_block_turn(snug_rect_block *block) {
  *block = (snug_rect_block){
      {block->at[0], block->at[1]}, {block->size[1], block->size[0]}, !block->turned};
}
