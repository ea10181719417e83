/* The copies as the staircase search sees them, and sets of them. */
#pragma once

#include "rect/exact/staircase.h"

/* A bit for each copy. The largest has the highest, so that when sets are sorted as numbers,
 * neighbours share their larger copies. */
typedef uint32_t snug_copy_set;

static inline snug_copy_set snug_set_of(int copy) {
  return UINT32_C(0x80000000) >> copy;
}

/* The set must not be empty. */
static inline int snug_largest_of(snug_copy_set set) {
  return __builtin_clz(set);
}

typedef struct snug_stair_copy {
  bool waits;            /* it is placed only after the copy before it, which is of its kind */
  int orientation_count; /* how many fit the box */
  snug_orientation orientations[2];
  snug_stair sizes[2];
  snug_stair least_stairs[2]; /* it may be pushed only into a stair that reaches so far */
} snug_stair_copy;

/* A layout stays valid when it is flipped along either axis. So the first copy need only be tried
 * with its centre in the upper right quarter of the box, and its `least_stairs` say so. */
typedef struct snug_stair_copies {
  snug_stair_copy all[SNUG_STAIRS_MOST_COPIES]; /* the largest first */
  int count;
  snug_stair box;
  bool mirrors; /* every layout has a mirror image in the diagonal */
} snug_stair_copies;

/* There are at most SNUG_STAIRS_MOST_COPIES, each fits the box, and no side of that is over
 * SNUG_STAIRS_LONGEST_SIDE. Returns false when out of memory. */
bool snug_stair_copies_init(snug_allocator *allocator, const snug_rect_instance *rects,
                            snug_size box, snug_stair_copies *self);

static inline bool snug_stair_reaches(snug_stair stair, snug_stair least) {
  return stair.x >= least.x && stair.y >= least.y;
}

/* The lower left corner of a copy that is pushed into a stair. */
static inline snug_stair snug_corner_in(snug_stair stair, snug_stair size) {
  return (snug_stair){stair.x - size.x, stair.y - size.y};
}
