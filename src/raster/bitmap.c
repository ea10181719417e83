#include "raster/bitmap.h"

bool snug_bitmap_init(snug_arena *arena, int width, int height, snug_bitmap *bitmap) {
  *bitmap = (snug_bitmap){width, height, height + SNUG_SPARE_ROWS, NULL};
  bitmap->words = SNUG_NEW(arena, uint64_t, snug_bitmap_size(bitmap));
  return bitmap->words != NULL;
}

uint64_t snug_bitmap_bits(const snug_bitmap *bitmap, int x, int y) {
  if (x < 0) {
    return bitmap->words[y] << -x;
  }
  const uint64_t *word = snug_bitmap_word(bitmap, x, y);
  /* The shift is split in two, because C does not define a shift by 64. */
  return word[0] >> (x % 64) | word[bitmap->stride] << 1 << (63 - x % 64);
}

/* The lowest `count` bits, or all 64. */
static uint64_t low_bits(int count) {
  return count < 64 ? (UINT64_C(1) << count) - 1 : UINT64_MAX;
}

void snug_bitmap_set_span(snug_bitmap *bitmap, int y, int from, int to) {
  to = to < bitmap->width ? to : bitmap->width;
  for (int x = from > 0 ? from : 0; x < to && y >= 0 && y < bitmap->height; x += 64 - x % 64) {
    *snug_bitmap_word(bitmap, x, y) |= low_bits(to - x) << (x % 64);
  }
}

/* The first cell at or after x that is set or, with `flip` all ones, clear. */
static int next_cell(const snug_bitmap *bitmap, int x, int y, uint64_t flip) {
  for (; x < bitmap->width; x += 64) {
    uint64_t bits = snug_bitmap_bits(bitmap, x, y) ^ flip;
    if (bits) {
      return x + __builtin_ctzll(bits);
    }
  }
  return bitmap->width;
}

bool snug_bitmap_next_span(const snug_bitmap *bitmap, int y, snug_span *span) {
  span->from = next_cell(bitmap, span->to, y, 0);
  span->to = next_cell(bitmap, span->from, y, UINT64_MAX);
  return span->from < bitmap->width;
}

int64_t snug_bitmap_count(const snug_bitmap *bitmap, int x, int y, int width, int height) {
  int64_t count = 0;
  for (int done = 0; done < width; done += 64) {
    for (int row = y; row < y + height; row++) {
      count +=
          __builtin_popcountll(snug_bitmap_bits(bitmap, x + done, row) & low_bits(width - done));
    }
  }
  return count;
}

void snug_bitmap_paste(snug_bitmap *bitmap, const snug_bitmap *source, int x, int y) {
  for (int row = 0; row < source->height; row++) {
    for (snug_span span = {0, 0}; snug_bitmap_next_span(source, row, &span);) {
      snug_bitmap_set_span(bitmap, y + row, x + span.from, x + span.to);
    }
  }
}
