/* The top outline of a partial layout: a linked list of level segments, with a heap that keeps the
 * lowest, and then leftmost, on top. Every change costs O(log n). */
#pragma once

#include "rect/instance.h"

/* A segment lower than both its neighbours. `left` and `right` are how far its neighbours rise
 * above it; a wall rises further than any item. */
typedef struct snug_valley {
  int64_t x, y, width;
  int64_t left, right;
} snug_valley;

/* Where a box goes in a valley: against the side that it matches, or else the taller one. */
static inline int64_t snug_valley_position(snug_valley valley, snug_size size) {
  bool left =
      size.height == valley.left || (size.height != valley.right && valley.left >= valley.right);
  return left ? valley.x : valley.x + valley.width - size.width;
}

typedef struct snug_skyline {
  struct snug_segment *segments;
  uint32_t *heap;
  uint32_t heap_size, used, first_free;
} snug_skyline;

/* Makes room for a space this wide, in which segments begin at up to `edge_count` places. */
bool snug_skyline_init(snug_arena *arena, int64_t width, uint32_t edge_count,
                       snug_skyline *skyline);

/* Clears it to one level segment. */
void snug_skyline_reset(snug_skyline *skyline, int64_t width);

/* The lowest valley, and the leftmost among those. */
snug_valley snug_skyline_valley(const snug_skyline *skyline);

/* Covers part of that valley, from `x` on. */
void snug_skyline_cover(snug_skyline *skyline, int64_t x, snug_size size);
