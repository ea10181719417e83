#include "raster/kernels.h"

#define TARGET
#define VECTOR_ROWS 1
typedef uint64_t vector;

/* Without the processor's own instruction, the builtin is a slower library call. */
static inline vector popcount(vector bits) {
  bits -= bits >> 1 & 0x5555555555555555U;
  bits = (bits & 0x3333333333333333U) + (bits >> 2 & 0x3333333333333333U);
  return ((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0fU) * 0x0101010101010101U >> 56;
}

static inline int64_t total(vector counts) {
  return (int64_t)counts;
}

#include "raster/kernels.inc"

snug_board_kernels snug_kernels_portable(void) {
  return (snug_board_kernels){effect, adjacent, free_block};
}
