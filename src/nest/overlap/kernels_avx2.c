#include "nest/overlap/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

#define TARGET __attribute__((target("avx2")))
typedef __m256 eight;

#define load _mm256_loadu_ps
#define all _mm256_set1_ps
#define plus(a, b) ((a) + (b))
#define minus(a, b) ((a) - (b))
#define times(a, b) ((a) * (b))
#define least __builtin_ia32_minps256
#define most __builtin_ia32_maxps256

TARGET static inline float greatest(eight values) {
  __m128 four =
      __builtin_ia32_maxps(_mm256_castps256_ps128(values), _mm256_extractf128_ps(values, 1));
  __m128 two = __builtin_ia32_maxps(four, _mm_movehl_ps(four, four));
  return __builtin_ia32_maxps(two, _mm_movehdup_ps(two))[0];
}

TARGET static inline unsigned negative_lanes(eight values) {
  return (unsigned)_mm256_movemask_ps(_mm256_cmp_ps(values, all(0), _CMP_LT_OQ));
}

#include "nest/overlap/kernels.inc"

snug_overlap_kernels snug_overlap_avx2(void) {
  return (snug_overlap_kernels){cost, collisions};
}
#endif
