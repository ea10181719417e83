#include "base/arena.h"

#include <stdint.h>
#include <stdlib.h>

/* The header fills a cache line, which keeps the threads' blocks apart. */
typedef union snug_block {
  struct {
    union snug_block *older;
    size_t bytes;
  };
  max_align_t alignment;
  char cache_line[64];
} snug_block;

static snug_block *new_block(snug_allocator *allocator, size_t bytes) {
  snug_block *block = NULL;
  if (atomic_fetch_add(&allocator->used, bytes) + bytes <= allocator->limit) {
    block = calloc(1, bytes);
  }
  if (!block) {
    atomic_fetch_sub(&allocator->used, bytes);
    return NULL;
  }
  block->bytes = bytes;
  return block;
}

void *snug_arena_alloc(snug_arena *arena, size_t count, size_t size) {
  snug_block *block = NULL;
  if (count <= SIZE_MAX / 4 / size) {
    block = new_block(arena->allocator, sizeof(snug_block) + count * size);
  }
  if (!block) {
    arena->failed = true;
    return NULL;
  }
  block->older = arena->newest;
  arena->newest = block;
  return block + 1;
}

void snug_arena_release(snug_arena *arena) {
  while (arena->newest) {
    snug_block *block = arena->newest;
    arena->newest = block->older;
    atomic_fetch_sub(&arena->allocator->used, block->bytes);
    free(block);
  }
  arena->failed = false;
}
