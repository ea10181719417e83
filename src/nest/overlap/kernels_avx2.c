#include "nest/overlap/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

#define TARGET __attribute__((target("avx2")))
#define VECTOR_BYTES 32
typedef __m256 eight;

#define load _mm256_loadu_ps
#define store _mm256_storeu_ps
#define all _mm256_set1_ps
#define plus(a, b) ((a) + (b))
#define minus(a, b) ((a) - (b))
#define times(a, b) ((a) * (b))
#define least __builtin_ia32_minps256
#define most __builtin_ia32_maxps256
#define root _mm256_sqrt_ps
#define where_above(a, b, value) _mm256_and_ps(_mm256_cmp_ps(a, b, _CMP_GT_OQ), value)
#define bits_above(a, b) ((unsigned)_mm256_movemask_ps(_mm256_cmp_ps(a, b, _CMP_GT_OQ)))

TARGET static inline float smallest(eight values) {
  values = least(values, _mm256_permute2f128_ps(values, values, 1));
  values = least(values, _mm256_permute_ps(values, _MM_SHUFFLE(1, 0, 3, 2)));
  return least(values, _mm256_permute_ps(values, _MM_SHUFFLE(2, 3, 0, 1)))[0];
}

#include "nest/overlap/kernels.inc"
#include "nest/overlap/scan_kernels.inc"

snug_overlap_kernels snug_overlap_avx2(void) {
  return (snug_overlap_kernels){costs, collisions, add_shadow, sum_columns, best_cell};
}
#endif
