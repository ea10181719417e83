#include "base/arena.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

/* The header fills a cache line, which keeps the threads' blocks apart. */
typedef union snug_block {
  struct {
    union snug_block *older;
    size_t bytes;
  };
  max_align_t alignment;
  char cache_line[64];
} snug_block;

/* Large blocks come straight from the system, in huge pages where it has them. On a million items,
 * faulting in small pages takes a third of the time. */
enum { LARGE_BLOCK = 2 << 20 };

static void *obtain(size_t bytes) {
  if (bytes < LARGE_BLOCK) {
    return calloc(1, bytes);
  }
  void *pages = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (pages == MAP_FAILED) {
    return NULL;
  }
#ifdef MADV_HUGEPAGE
  madvise(pages, bytes, MADV_HUGEPAGE);
#endif
  return pages;
}

static void give_back(snug_block *block) {
  if (block->bytes < LARGE_BLOCK) {
    free(block);
  } else {
    munmap(block, block->bytes);
  }
}

static snug_block *new_block(snug_allocator *allocator, size_t bytes) {
  snug_block *block = NULL;
  bool fails_for_test =
      atomic_load(&allocator->fail_in) > 0 && atomic_fetch_sub(&allocator->fail_in, 1) == 1;
  size_t used = atomic_fetch_add(&allocator->used, bytes) + bytes;
  if (used <= atomic_load(&allocator->limit) && !fails_for_test) {
    block = obtain(bytes);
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
  /* The check leaves room to add the header, and the bytes in use, without overflow. */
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
    give_back(block);
  }
  arena->failed = false;
}
