/* One searcher's part of the exact test's depth-first search. Every searcher walks the same tree,
 * and at one depth keeps only its own share of the branches. Private to the test. */
#pragma once

#include "base/random.h"
#include "rect/exact/columns.h"
#include "rect/exact/tuning.h"

/* One decision of the search, and how things stood before it. */
typedef struct snug_exact_level {
  int copy, orientation; /* indices into the columns' copies, and into that copy's orientations */
  uint32_t next_choice;  /* of a coordinate; when tiling, of a copy and its orientation */
  uint64_t placed;       /* a bit for each copy that is placed; only when tiling */
  int unaligned;         /* how many placed copies line up with no edge; not when tiling */
  int step_count;
  snug_step steps[2 * SNUG_MOST_PROVED + 3]; /* the columns' loads; when tiling, the skyline */
} snug_exact_level;

typedef struct snug_exact_searcher {
  int number;
  snug_exact_level *levels;
  snug_column_box *boxes; /* by level */
  int depth;              /* -1 when its share is done */
  int most_unaligned;     /* in the present pass */
  bool found;
} snug_exact_searcher;

/* Whether to follow the newest decision. At the sharing depth, a hash of the decisions so far gives
 * each branch to exactly one searcher. */
static inline bool snug_exact_owns_branch(const snug_columns *columns,
                                          const snug_exact_searcher *searcher) {
  if (searcher->depth != snug_lesser(SNUG_EXACT_SHARING_DEPTH, columns->count - 1)) {
    return true;
  }
  uint64_t hash = 0;
  for (int depth = 0; depth <= searcher->depth; depth++) {
    const snug_exact_level *level = &searcher->levels[depth];
    hash = snug_mix(hash + 2 * (uint64_t)level->next_choice + (uint64_t)level->orientation);
  }
  return hash % SNUG_EXACT_SEARCHERS == (uint64_t)searcher->number;
}
