#include "anneal/rects/bands.h"

#include "anneal/rects/tuning.h"

#include <string.h>

enum { WORD_BITS = 64 };

bool snug_bands_init(snug_bands *self, snug_arena *arena, int blocks) {
  self->count = (int)ceil(SNUG_RECTS_BANDS_PER_BLOCK * sqrt(blocks));
  self->words = (blocks + WORD_BITS - 1) / WORD_BITS;
  for (int axis = 0; axis < 2; axis++) {
    self->bits[axis] = SNUG_NEW(arena, uint64_t, (size_t)self->count * (size_t)self->words);
  }
  return !arena->failed;
}

static int band_at(const snug_bands *self, int axis, double unit) {
  return (int)snug_min(snug_max(unit * self->scale[axis], 0), self->count - 1);
}

typedef struct band_range {
  int first, last;
} band_range;

static band_range bands_of(const snug_bands *self, const snug_rect_block *block, int axis) {
  return (band_range){band_at(self, axis, block->at[axis]),
                      band_at(self, axis, snug_block_end(block, axis) - 1)};
}

void snug_bands_fill(snug_bands *self, const double size[2], const snug_rect_block *blocks,
                     int count) {
  for (int axis = 0; axis < 2; axis++) {
    self->scale[axis] = self->count / size[axis];
    memset(self->bits[axis], 0, (size_t)self->count * (size_t)self->words * sizeof(uint64_t));
  }
  for (int i = 0; i < count; i++) {
    snug_bands_toggle(self, i, &blocks[i]);
  }
}

void snug_bands_toggle(snug_bands *self, int index, const snug_rect_block *block) {
  int word = index / WORD_BITS;
  for (int axis = 0; axis < 2; axis++) {
    band_range range = bands_of(self, block, axis);
    for (int band = range.first; band <= range.last; band++) {
      self->bits[axis][word * self->count + band] ^= (uint64_t)1 << (index % WORD_BITS);
    }
  }
}

static uint64_t blocks_in(const snug_bands *self, int axis, int word, band_range range) {
  uint64_t bits = 0;
  for (int band = range.first; band <= range.last; band++) {
    bits |= self->bits[axis][word * self->count + band];
  }
  return bits;
}

int snug_bands_near(const snug_bands *self, const snug_rect_block *place, int *found) {
  band_range columns = bands_of(self, place, 0), rows = bands_of(self, place, 1);
  int count = 0;
  for (int word = 0; word < self->words; word++) {
    uint64_t bits = blocks_in(self, 0, word, columns) & blocks_in(self, 1, word, rows);
    for (; bits; bits &= bits - 1) {
      found[count++] = word * WORD_BITS + __builtin_ctzll(bits);
    }
  }
  return count;
}
