#include "raster/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

#define TARGET __attribute__((target("avx512f,avx512vpopcntdq")))
#define LANES 8
typedef uint64_t lanes __attribute__((vector_size(64)));

TARGET static inline lanes popcount(lanes bits) {
  return (lanes)_mm512_popcnt_epi64((__m512i)bits);
}

TARGET static inline int64_t total(lanes counts) {
  return _mm512_reduce_add_epi64((__m512i)counts);
}

#include "raster/kernels.inc"

snug_kernels snug_kernels_avx512(void) {
  return (snug_kernels){effect, adjacent, free_block};
}
#endif
