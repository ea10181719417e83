/* A grid of bits, with y up. A span is a stretch of set cells in one row. Each row is cut into
 * 64-bit words, and the words of one column lie together, so that one vector holds the same
 * stretch of several rows. */
#pragma once

#include "base/arena.h"

#include <stdint.h>

/* Rows that are stored beyond the last, so that vector loops need no tail. */
enum { SNUG_SPARE_ROWS = 40 };

typedef struct snug_bitmap {
  int width, height;
  int stride; /* from one column of words to the next */
  uint64_t *words;
} snug_bitmap;

/* Makes a bitmap with no cell set. Two spare columns of words follow the last. */
bool snug_bitmap_init(snug_arena *arena, int width, int height, snug_bitmap *bitmap);

static inline int snug_word_columns(int width) {
  return (width + 63) / 64;
}

static inline size_t snug_bitmap_size(const snug_bitmap *bitmap) {
  return (size_t)(snug_word_columns(bitmap->width) + 2) * (size_t)bitmap->stride;
}

static inline uint64_t *snug_bitmap_word(const snug_bitmap *bitmap, int x, int y) {
  return bitmap->words + (size_t)(x / 64) * (size_t)bitmap->stride + (size_t)y;
}

/* Cells outside the bitmap are not set. */
static inline bool snug_bitmap_get(const snug_bitmap *bitmap, int x, int y) {
  return x >= 0 && y >= 0 && x < bitmap->width && y < bitmap->height &&
         (*snug_bitmap_word(bitmap, x, y) >> (x % 64) & 1);
}

/* The 64 cells of row y from x on. x may be as low as -63. */
uint64_t snug_bitmap_bits(const snug_bitmap *bitmap, int x, int y);

/* Sets cells `from` up to `to` - 1 of row y, as far as they lie inside the bitmap. */
void snug_bitmap_set_span(snug_bitmap *bitmap, int y, int from, int to);

/* Cells `from` up to `to` - 1. */
typedef struct snug_span {
  int from, to;
} snug_span;

/* Moves `*span`, which starts as {0, 0}, to the next span of row y. Returns false at the end. */
bool snug_bitmap_next_span(const snug_bitmap *bitmap, int y, snug_span *span);

/* The set cells in a window that lies inside the bitmap. */
int64_t snug_bitmap_count(const snug_bitmap *bitmap, int x, int y, int width, int height);

/* Sets the cells of `source`, whose lower left corner goes to (x, y). */
void snug_bitmap_paste(snug_bitmap *bitmap, const snug_bitmap *source, int x, int y);
