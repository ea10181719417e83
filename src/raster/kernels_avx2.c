#include "raster/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

#define TARGET __attribute__((target("avx2")))
#define VECTOR_ROWS 4
typedef uint64_t vector __attribute__((vector_size(32)));

/* Looks up the count of each half byte, and sums the bytes of each row. */
TARGET static inline vector popcount(vector bits) {
  const __m256i counts =
      _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
  __m256i low = _mm256_shuffle_epi8(counts, (__m256i)(bits & 0x0f0f0f0f0f0f0f0fU));
  __m256i high = _mm256_shuffle_epi8(counts, (__m256i)(bits >> 4 & 0x0f0f0f0f0f0f0f0fU));
  return (vector)_mm256_sad_epu8((__m256i)((vector)low + (vector)high), _mm256_setzero_si256());
}

TARGET static inline int64_t total(vector counts) {
  return (int64_t)(counts[0] + counts[1] + counts[2] + counts[3]);
}

#include "raster/kernels.inc"

snug_board_kernels snug_kernels_avx2(void) {
  return (snug_board_kernels){effect, adjacent, free_block};
}
#endif
