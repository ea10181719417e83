/* The patterns found so far. Two sheets of one container with the same number of each kind serve
 * equally well, so the pool keeps only the first of them. */
#pragma once

#include "search/filler.h"

typedef struct snug_pattern_share {
  int32_t kind, count;
} snug_pattern_share;

typedef struct snug_pattern {
  int container;
  const snug_placement *placements;
  size_t count;
  const snug_pattern_share *shares; /* by rising kind */
  int share_count;
  double area; /* of its copies */
  uint64_t hash;
} snug_pattern;

typedef struct snug_orders_pool {
  const snug_filler *filler;
  snug_arena arena;              /* holds the patterns; its owner releases it */
  const snug_pattern **patterns; /* the oldest first */
  int count;
  size_t placements;
  const snug_pattern **table; /* by hash */
  int32_t *counts;            /* scratch, by kind */
} snug_orders_pool;

/* Returns false when out of memory. */
bool snug_orders_pool_init(snug_arena *arena, const snug_filler *filler, snug_orders_pool *self);

/* The pattern of those placements that `demand` has use for, or of all if it is NULL. Returns NULL
 * when out of memory. */
const snug_pattern *snug_orders_pool_add(snug_orders_pool *self, int container,
                                         const snug_placement *placements, size_t count,
                                         const int32_t *demand);

bool snug_orders_pool_is_crowded(const snug_orders_pool *self);

/* Keeps only the newer half. All patterns from before move to `old`, which the caller releases
 * once it has added again those that it needs. Returns false when out of memory. */
bool snug_orders_pool_thin_out(snug_orders_pool *self, snug_arena *old);
