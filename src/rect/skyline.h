/* The top outline of a partial layout: a linked list of level segments, with a heap that keeps the
 * lowest, and then leftmost, on top. Every change costs O(log n). */
#ifndef SNUG_RECT_SKYLINE_H
#define SNUG_RECT_SKYLINE_H

#include "rect/kinds.h"

/* The lowest segment. `left` and `right` are how far its neighbours rise above it; a wall rises
 * further than any item. */
typedef struct snug_gap {
  int64_t x, y, width;
  int64_t left, right;
} snug_gap;

typedef struct snug_skyline {
  struct snug_segment *segments;
  uint32_t *heap;
  uint32_t heap_size, used, first_free;
} snug_skyline;

/* Makes room for a layout of `item_count` items in a space this wide. */
bool snug_skyline_init(snug_arena *arena, int64_t width, uint32_t item_count,
                       snug_skyline *skyline);

/* Clears it to one level segment. */
void snug_skyline_reset(snug_skyline *skyline, int64_t width);

snug_gap snug_skyline_gap(const snug_skyline *skyline);

/* Covers the left or the right end of the gap with a box no wider than the gap. */
void snug_skyline_cover(snug_skyline *skyline, snug_size size, bool at_left);

#endif
