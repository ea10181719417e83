/* Finds the joins that loose blocks allow, scores them, and makes the best ones. */
#pragma once

#include "base/random.h"
#include "rect/assembly/blocks.h"

/* A block that could be made. */
typedef struct snug_offered_join {
  snug_assembly_block block;
  float rank; /* its gain, plus noise */
} snug_offered_join;

typedef struct snug_joiner {
  const snug_assembly_weights *weights;
  snug_size box;
  double log_mean_area, most_slimness;
  float noise[ASSEMBLY_NOISE_LEVELS];

  /* These are set for each call of snug_join_loose. */
  snug_assembly_blocks *blocks;
  snug_random *random;
  double work;

  /* The orientations of the blocks whose joins with each other are known. Those of one slot form a
   * list, in which each stands as one more than itself, and 0 is the end. */
  int16_t first_by_height[ASSEMBLY_SIDE_SLOTS], next[2 * SNUG_MOST_BLOCKS];
  /* For each slot, a bit for each width in it, modulo 64. Bits of blocks that left may remain. */
  uint64_t widths_by_height[ASSEMBLY_SIDE_SLOTS];
  int32_t heights[2 * SNUG_MOST_BLOCKS]; /* by orientation */
  int16_t listed[2 * ASSEMBLY_MOST_COPIES];
  int listed_count;

  snug_offered_join offers[ASSEMBLY_MOST_JOINS];
  int offer_count;
} snug_joiner;

/* Sets up a zeroed joiner, and starts `blocks` with every copy loose. */
void snug_joiner_init(snug_joiner *self, const snug_assembly_weights *weights,
                      const snug_rect_instance *rects, snug_size box, snug_assembly_blocks *blocks);

/* Joins loose blocks, the best join first, until no join is worth making. It seeks only joins with
 * a part that is new or marked in `freed`. Returns the work done. */
double snug_join_loose(snug_joiner *self, snug_assembly_blocks *blocks, const bool *freed,
                       snug_random *random);
