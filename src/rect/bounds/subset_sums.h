/* The lengths that a row of the remaining items can add up to. Whatever a stretch of space has
 * beyond the longest such sum that fits it is sure to be wasted. */
#pragma once

#include <stdint.h>

enum { SNUG_SUM_WORDS = 16 };

typedef struct snug_sums {
  int64_t shortest; /* of the items */
  int64_t known;    /* lengths from here on are taken to be reachable */
  int words;
  uint64_t bits[SNUG_SUM_WORDS]; /* bit n is set when some row is n long */
} snug_sums;

/* Begins with the empty row alone. */
static inline void snug_sums_start(snug_sums *sums, int64_t shortest, int64_t known) {
  const int64_t most = INT64_C(64) * SNUG_SUM_WORDS;
  sums->shortest = shortest;
  sums->known = known < most ? known : most;
  sums->words = (int)(sums->known + 63) / 64;
  sums->bits[0] = 1;
  for (int i = 1; i < sums->words; i++) {
    sums->bits[i] = 0;
  }
}

/* One word of the bits as they would be with `length` added to every sum. The carry from the word
 * below is shifted in two steps, because C leaves a shift by 64 undefined. */
static inline uint64_t snug_sums_shifted(const snug_sums *sums, int word, int64_t length) {
  int64_t from = word - length / 64;
  uint64_t bits = from >= 0 ? sums->bits[from] << (length % 64) : 0;
  return from > 0 ? bits | sums->bits[from - 1] >> 1 >> (63 - length % 64) : bits;
}

/* Adds an item that may lie with either of two lengths along the row. */
static inline void snug_sums_add(snug_sums *sums, int64_t one, int64_t other) {
  for (int word = sums->words - 1; word >= 0; word--) {
    sums->bits[word] |= snug_sums_shifted(sums, word, one) | snug_sums_shifted(sums, word, other);
  }
}

/* How much of a length no row can fill. */
static inline int64_t snug_sums_loss(const snug_sums *sums, int64_t length) {
  if (length < sums->shortest) {
    return length;
  }
  if (length >= sums->known) {
    return 0;
  }
  /* The loss is the distance down to the nearest set bit. Bit 0 is always set. */
  int64_t word = length / 64;
  uint64_t bits = sums->bits[word] << (63 - length % 64);
  if (bits) {
    return __builtin_clzll(bits);
  }
  do {
    word--;
  } while (sums->bits[word] == 0);
  return length - 64 * word - 63 + __builtin_clzll(sums->bits[word]);
}
