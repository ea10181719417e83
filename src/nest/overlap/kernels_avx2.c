#include "nest/overlap/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

#define TARGET __attribute__((target("avx2")))
typedef __m256d four;

#define load _mm256_loadu_pd
#define all _mm256_set1_pd
#define plus(a, b) ((a) + (b))
#define minus(a, b) ((a) - (b))
#define times(a, b) ((a) * (b))

#define least __builtin_ia32_minpd256
#define most __builtin_ia32_maxpd256

TARGET static inline double greatest(four values) {
  return snug_max(snug_max(values[0], values[2]), snug_max(values[1], values[3]));
}

#include "nest/overlap/kernels.inc"

snug_overlap_kernels snug_overlap_avx2(void) {
  return (snug_overlap_kernels){cost, collisions};
}
#endif
