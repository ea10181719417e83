/* One share of the exact test's depth-first search. Every lane walks the same tree, and at one
 * depth keeps only its own share of the branches. Private to the test. */
#pragma once

#include "base/random.h"
#include "rect/exact/columns.h"

enum { SNUG_LANES = 8, SNUG_SHARING_DEPTH = 3 };

/* One decision, and the outline before it. */
typedef struct snug_level {
  int item, orientation;
  uint32_t next_place;
  uint64_t used; /* the items placed before it */
  int strays;    /* how many of them line up with no edge */
  int step_count;
  snug_step steps[2 * SNUG_MOST_PROVED + 3];
} snug_level;

typedef struct snug_exact_searcher {
  int number;
  snug_level *levels;
  snug_column_box *boxes; /* by level */
  int depth;              /* -1 when its share is done */
  int most_strays;
  bool found;
  double work;
} snug_exact_searcher;

static inline bool snug_lane_owns_branch(const snug_columns *columns,
                                         const snug_exact_searcher *lane) {
  if (lane->depth != snug_lesser(SNUG_SHARING_DEPTH, columns->count - 1)) {
    return true;
  }
  uint64_t hash = 0;
  for (const snug_level *level = lane->levels; level <= lane->levels + lane->depth; level++) {
    hash = snug_mix(hash + 2 * (uint64_t)level->next_place + (uint64_t)level->orientation);
  }
  return hash % SNUG_LANES == (uint64_t)lane->number;
}
