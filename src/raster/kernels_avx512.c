#include "raster/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

#define TARGET __attribute__((target("avx512f,avx512vpopcntdq")))
#define VECTOR_ROWS 8
typedef uint64_t vector __attribute__((vector_size(64)));

TARGET static inline vector popcount(vector bits) {
  return (vector)_mm512_popcnt_epi64((__m512i)bits);
}

TARGET static inline int64_t total(vector counts) {
  return _mm512_reduce_add_epi64((__m512i)counts);
}

#include "raster/kernels.inc"

snug_board_kernels snug_kernels_avx512(void) {
  return (snug_board_kernels){effect, adjacent, free_block};
}
#endif
