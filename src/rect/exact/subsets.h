/* What the staircase search knows of each subset of the copies: bounds on the room that it needs,
 * and the staircases that have proved too small for it. */
#pragma once

#include "rect/exact/staircase.h"

/* A bit for each copy. The largest has the lowest. */
typedef uint32_t snug_copy_set;

typedef struct snug_stair_copy {
  bool repeats;          /* the copy before it is of the same kind */
  int orientation_count; /* how many fit the box */
  snug_stair sizes[2];
  snug_orientation orientations[2];
} snug_stair_copy;

typedef struct snug_subsets {
  snug_stair_copy copies[SNUG_STAIRS_MOST_COPIES]; /* the largest first */
  int count;
  double work;  /* counted here, for the caller to charge and reset */
  size_t bytes; /* taken so far */

  /* Private. */
  snug_arena *arena;
  struct snug_subset **by_set; /* NULL until a set is first asked about */
  int32_t side;                /* the box's longer one */
  int sum_shift;               /* sums of lengths are counted in steps of 2 to this power */
  int sample_shift;            /* the same for the lengths in a sketch */
  bool mirrors;                /* every layout has a mirror image in the diagonal */
} snug_subsets;

/* There are at most SNUG_STAIRS_MOST_COPIES, and no side is over SNUG_STAIRS_LONGEST_SIDE. Returns
 * false when out of memory. The other functions then only set the arena's `failed`. */
bool snug_subsets_init(snug_arena *arena, const snug_rect_instance *rects, snug_size box,
                       snug_subsets *self);

/* Trims off room that the set cannot use, and returns the area that it would leave empty in the
 * rest. That is negative when the set cannot fit. */
int64_t snug_subsets_trim(snug_subsets *self, snug_copy_set set, snug_staircase *room);

/* Whether the set is known not to fit, by slower tests. It must have been trimmed for. */
bool snug_subsets_rule_out(snug_subsets *self, snug_copy_set set, const snug_staircase *room);

/* Notes that the set does not fit. */
void snug_subsets_refute(snug_subsets *self, snug_copy_set set, const snug_staircase *room);

/* Forgets what was refuted for the sets that have the largest copy. */
void snug_subsets_forget_largest(snug_subsets *self);
