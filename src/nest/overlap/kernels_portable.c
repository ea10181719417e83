/* Eight floats are two of the compiler's vectors of four, which it turns into whatever the
 * processor has. */
#include "nest/overlap/kernels.h"

#include <string.h>

#define TARGET
#define VECTOR_BYTES 16

typedef float four __attribute__((vector_size(16)));
typedef int32_t four_masks __attribute__((vector_size(16)));

typedef struct eight {
  four low, high;
} eight;

static inline eight load(const float *values) {
  eight loaded;
  memcpy(&loaded.low, values, sizeof(four));
  memcpy(&loaded.high, values + 4, sizeof(four));
  return loaded;
}

static inline void store(float *to, eight values) {
  memcpy(to, &values.low, sizeof(four));
  memcpy(to + 4, &values.high, sizeof(four));
}

static inline eight all(float value) {
  return (eight){{value, value, value, value}, {value, value, value, value}};
}

static inline eight plus(eight a, eight b) {
  return (eight){a.low + b.low, a.high + b.high};
}

static inline eight minus(eight a, eight b) {
  return (eight){a.low - b.low, a.high - b.high};
}

static inline eight times(eight a, eight b) {
  return (eight){a.low * b.low, a.high * b.high};
}

static inline four choose(four_masks condition, four if_true, four if_false) {
  return (four)((condition & (four_masks)if_true) | (~condition & (four_masks)if_false));
}

static inline eight least(eight a, eight b) {
  return (eight){choose(a.low < b.low, a.low, b.low), choose(a.high < b.high, a.high, b.high)};
}

static inline eight most(eight a, eight b) {
  return (eight){choose(a.low > b.low, a.low, b.low), choose(a.high > b.high, a.high, b.high)};
}

static inline eight root(eight a) {
  for (int i = 0; i < 4; i++) {
    a.low[i] = sqrtf(a.low[i]);
    a.high[i] = sqrtf(a.high[i]);
  }
  return a;
}

/* `value` where `a` is above `b`, and 0 elsewhere. */
static inline eight where_above(eight a, eight b, eight value) {
  return (eight){(four)((a.low > b.low) & (four_masks)value.low),
                 (four)((a.high > b.high) & (four_masks)value.high)};
}

/* Bit i is set where number i of `a` is above that of `b`. */
static inline unsigned bits_above(eight a, eight b) {
  four_masks bits = ((a.low > b.low) & (four_masks){1, 2, 4, 8}) |
                    ((a.high > b.high) & (four_masks){16, 32, 64, 128});
  return (unsigned)(bits[0] | bits[1] | bits[2] | bits[3]);
}

static inline float smallest(eight values) {
  four lower = choose(values.low < values.high, values.low, values.high);
  float first = lower[0] < lower[1] ? lower[0] : lower[1];
  float second = lower[2] < lower[3] ? lower[2] : lower[3];
  return first < second ? first : second;
}

#include "nest/overlap/kernels.inc"
#include "nest/overlap/scan_kernels.inc"

snug_overlap_kernels snug_overlap_portable(void) {
  return (snug_overlap_kernels){costs, collisions, add_shadow, sum_columns, best_cell};
}
