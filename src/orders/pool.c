#include "orders/pool.h"

#include "orders/tuning.h"

#include <string.h>

enum { TABLE_SIZE = 2 * ORDERS_MOST_PATTERNS };

bool snug_orders_pool_init(snug_arena *arena, const snug_filler *filler, snug_orders_pool *self) {
  *self = (snug_orders_pool){filler, .arena = snug_arena_make(arena->allocator)};
  self->patterns = SNUG_NEW(arena, const snug_pattern *, ORDERS_MOST_PATTERNS);
  self->table = SNUG_NEW(arena, const snug_pattern *, TABLE_SIZE);
  self->counts = SNUG_NEW(arena, int32_t, (size_t)filler->kind_count);
  return !arena->failed;
}

static bool is_same(const snug_pattern *one, const snug_pattern *other) {
  return one->hash == other->hash && one->container == other->container &&
         one->share_count == other->share_count &&
         memcmp(one->shares, other->shares, (size_t)one->share_count * sizeof *one->shares) == 0;
}

/* Copies a pattern into the pool's arena, with as many placements of each kind as `counts` says. */
static const snug_pattern *store(snug_orders_pool *self, snug_pattern pattern,
                                 const snug_placement *placements, size_t count) {
  size_t share_bytes = (size_t)pattern.share_count * sizeof *pattern.shares;
  size_t bytes = sizeof pattern + pattern.count * sizeof *placements + share_bytes;
  snug_pattern *stored = snug_arena_alloc(&self->arena, 1, bytes);
  if (!stored) {
    return NULL;
  }
  snug_placement *kept = (snug_placement *)(stored + 1);
  pattern.placements = kept;
  pattern.shares = memcpy(kept + pattern.count, pattern.shares, share_bytes);
  for (size_t i = 0; i < count; i++) {
    if (self->counts[placements[i].item] > 0) {
      self->counts[placements[i].item]--;
      *kept++ = placements[i];
    }
  }
  *stored = pattern;
  self->placements += pattern.count;
  return stored;
}

const snug_pattern *snug_orders_pool_add(snug_orders_pool *self, int container,
                                         const snug_placement *placements, size_t count,
                                         const int32_t *demand) {
  memset(self->counts, 0, (size_t)self->filler->kind_count * sizeof *self->counts);
  for (size_t i = 0; i < count; i++) {
    int32_t kind = placements[i].item;
    self->counts[kind] += !demand || self->counts[kind] < demand[kind] ? 1 : 0;
  }
  snug_pattern_share shares[ORDERS_MOST_KINDS];
  snug_pattern pattern = {container, .shares = shares, .hash = snug_mix((uint64_t)container + 1)};
  for (int32_t kind = 0; kind < self->filler->kind_count; kind++) {
    int32_t copies = self->counts[kind];
    if (copies > 0) {
      shares[pattern.share_count++] = (snug_pattern_share){kind, copies};
      pattern.count += (size_t)copies;
      pattern.area += copies * self->filler->areas[kind];
      pattern.hash = snug_mix(pattern.hash + ((uint64_t)kind << 32) + (uint64_t)copies);
    }
  }
  size_t slot = pattern.hash % TABLE_SIZE;
  for (; self->table[slot]; slot = (slot + 1) % TABLE_SIZE) {
    if (is_same(self->table[slot], &pattern)) {
      return self->table[slot];
    }
  }
  const snug_pattern *stored = store(self, pattern, placements, count);
  /* A full pool still stores the pattern for the caller, but will not offer it again. */
  if (stored && self->count < ORDERS_MOST_PATTERNS) {
    self->table[slot] = self->patterns[self->count++] = stored;
  }
  return stored;
}

bool snug_orders_pool_is_crowded(const snug_orders_pool *self) {
  return self->count > ORDERS_MOST_PATTERNS / 2 || self->placements > ORDERS_MOST_POOLED;
}

bool snug_orders_pool_thin_out(snug_orders_pool *self, snug_arena *old) {
  int count = self->count;
  *old = self->arena;
  self->arena = snug_arena_make(old->allocator);
  self->count = 0;
  self->placements = 0;
  memset((void *)self->table, 0, TABLE_SIZE * sizeof(const snug_pattern *));
  for (int i = count / 2; i < count; i++) {
    const snug_pattern *pattern = self->patterns[i];
    if (!snug_orders_pool_add(self, pattern->container, pattern->placements, pattern->count,
                              NULL)) {
      return false;
    }
  }
  return true;
}
