/* Bounds on the room that one set of copies needs, for the staircase search. The larger copies of a
 * set have fewer sums, so they may fail where the whole set passes. The bounds are therefore kept
 * for its largest copy, for its two largest, and so on. */
#pragma once

#include "rect/bounds/subset_sums.h"
#include "rect/exact/scales.h"

typedef struct snug_subset {
  snug_copy_set set;
  int count;
  int64_t area;
  uint8_t members[SNUG_STAIRS_MOST_COPIES];     /* the largest first */
  int32_t shortest[2][SNUG_STAIRS_MOST_IN_ROW]; /* the least lengths along each axis, ascending */
  snug_sums sums[2];                            /* along x, and unless it mirrors, along y */
} snug_subset;

typedef struct snug_subsets {
  double work; /* counted here, for the caller to charge and reset */

  /* Private. */
  const snug_stair_copies *copies;
  const snug_weights *weights;
  int sum_shift; /* sums of lengths are counted in steps of 2 to this power */
  int count;     /* of the chosen set's copies */
  int scaled;    /* `scales` is up to date as far as this entry */
  /* Entry k is about the k largest copies of the chosen set. */
  snug_subset largest[SNUG_STAIRS_MOST_COPIES + 1];
  snug_scales scales[SNUG_STAIRS_MOST_COPIES + 1];
} snug_subsets;

/* `self` must be zeroed. It begins with the empty set, and keeps the two pointers. */
void snug_subsets_init(snug_subsets *self, const snug_stair_copies *copies,
                       const snug_weights *weights);

/* Turns to a set, and returns its copies' area. That is quick if it shares its larger copies with
 * the set before. */
int64_t snug_subsets_choose(snug_subsets *self, snug_copy_set set);

/* Trims off room that the set cannot use, and returns the area that it would leave empty in the
 * rest. That is negative when the set cannot fit. */
int64_t snug_subsets_trim(snug_subsets *self, snug_staircase *room);

/* Takes off only the stairs that hold none of the set's copies, so that no copy has to move. */
void snug_subsets_drop_stairs(snug_subsets *self, snug_staircase *room);

/* Whether the set is proved not to fit, by slower tests. */
bool snug_subsets_rule_out(snug_subsets *self, const snug_staircase *room);
