#include "nest/overlap/kernels.h"

#define TARGET

/* Two halves, since most processors have vectors of four floats. */
typedef float half __attribute__((vector_size(4 * sizeof(float))));
typedef struct eight {
  half low, high;
} eight;

static inline eight load(const float *values) {
  return (eight){{values[0], values[1], values[2], values[3]},
                 {values[4], values[5], values[6], values[7]}};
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

static inline half least_of_halves(half a, half b) {
  half result;
  for (int k = 0; k < 4; k++) {
    result[k] = a[k] < b[k] ? a[k] : b[k];
  }
  return result;
}

static inline half most_of_halves(half a, half b) {
  half result;
  for (int k = 0; k < 4; k++) {
    result[k] = a[k] > b[k] ? a[k] : b[k];
  }
  return result;
}

static inline eight least(eight a, eight b) {
  return (eight){least_of_halves(a.low, b.low), least_of_halves(a.high, b.high)};
}

static inline eight most(eight a, eight b) {
  return (eight){most_of_halves(a.low, b.low), most_of_halves(a.high, b.high)};
}

static inline float greatest(eight values) {
  half four = most_of_halves(values.low, values.high);
  return (float)snug_max(snug_max(four[0], four[2]), snug_max(four[1], four[3]));
}

static inline unsigned negative_lanes(eight values) {
  typedef int32_t bits __attribute__((vector_size(sizeof(half))));
  bits lanes =
      ((values.low < 0) & (bits){1, 2, 4, 8}) | ((values.high < 0) & (bits){16, 32, 64, 128});
  return (unsigned)(lanes[0] | lanes[1] | lanes[2] | lanes[3]);
}

#include "nest/overlap/kernels.inc"

snug_overlap_kernels snug_overlap_portable(void) {
  return (snug_overlap_kernels){cost, collisions};
}
