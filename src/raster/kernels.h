/* The inner loops over a board's words, in a portable form and for AVX2 and AVX-512. All three are
 * made from kernels.inc and give the same results. */
#pragma once

#include "base/run.h"

/* A bitmap cut into upright slices, each one word wide, with a clear cell all round it. Slices
 * start every 63 cells, so each 2x2 window lies whole in exactly one. */
typedef struct snug_slices {
  const uint64_t *words;
  int count;
  int rows; /* a multiple of 8; each slice stores one more */
} snug_slices;

enum { SNUG_SLICE_CELLS = 63, SNUG_BLOCK_ROWS = 32 };

/* Three planes of the same size. Each pointer is to the row under a candidate, in word column 0. */
typedef struct snug_planes {
  const uint64_t *wall, *covered, *ones;
  size_t stride;
} snug_planes;

/* What adding a candidate would change. Cells on walls count as `outside` and for nothing else. */
typedef struct snug_effect {
  int outside, overlap; /* cells */
  int ones, adjacent;   /* the gain in total ones and in adjacent ones */
} snug_effect;

/* One read of a board's span tables, relative to a position. It tells whether one stretch of a
 * sprite's row would meet a covered cell there. */
typedef struct snug_span_lookup {
  uint32_t offset, shift;
} snug_span_lookup;

/* `x` is the column just left of the candidate. */
typedef struct snug_board_kernels {
  snug_effect (*effect)(const snug_planes *planes, const snug_slices *slices, unsigned x);
  /* The gain in adjacent ones alone, for a candidate that meets nothing. */
  int (*adjacent)(const snug_planes *planes, const snug_slices *slices, unsigned x);
  /* Marks the free positions in a block 64 wide and SNUG_BLOCK_ROWS high. Returns how many lookups
   * it read before none was left. */
  int (*free_block)(const uint64_t *tables, size_t stride, const snug_span_lookup *lookups,
                    int count, uint64_t *free);
} snug_board_kernels;

snug_board_kernels snug_kernels_portable(void);
snug_board_kernels snug_kernels_avx2(void);
snug_board_kernels snug_kernels_avx512(void);

static inline snug_board_kernels snug_kernels_for(snug_vectors vectors) {
#ifdef __x86_64__
  if (vectors != SNUG_PORTABLE) {
    return vectors == SNUG_AVX512 ? snug_kernels_avx512() : snug_kernels_avx2();
  }
#endif
  (void)vectors;
  return snug_kernels_portable();
}
