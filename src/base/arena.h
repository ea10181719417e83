/* Memory. Every allocation belongs to an arena and is freed with it, so no error path can leak.
 *
 * Throughout the cores, a function that takes an arena and returns false or NULL has run out of
 * memory. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

/* Counts the bytes that a family of arenas holds, and refuses to pass `limit`. Thread-safe. */
typedef struct snug_allocator {
  atomic_size_t used, limit;
  atomic_long fail_in; /* for tests: the request that counts this down to 0 is refused */
  size_t ceiling;      /* the most that a script may set the limit to */
} snug_allocator;

/* Used by one thread at a time. `failed` stays set once a request is refused, so that a run of
 * allocations needs one check. */
typedef struct snug_arena {
  snug_allocator *allocator;
  union snug_block *newest;
  bool failed;
} snug_arena;

/* An empty arena. */
static inline snug_arena snug_arena_make(snug_allocator *allocator) {
  return (snug_arena){.allocator = allocator};
}

/* Zeroed room for `count` elements. Two allocations never share a cache line. */
void *snug_arena_alloc(snug_arena *arena, size_t count, size_t size);

#define SNUG_NEW(arena, type, count) ((type *)snug_arena_alloc(arena, count, sizeof(type)))

/* Frees everything, and leaves the arena empty and usable. */
void snug_arena_release(snug_arena *arena);
