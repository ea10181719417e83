#include "nest/overlap/kernels.h"

#define TARGET

typedef struct four {
  double at[4];
} four;

#define EACH(operation)                                                                            \
  ((four){{operation(a.at[0], b.at[0]), operation(a.at[1], b.at[1]), operation(a.at[2], b.at[2]),  \
           operation(a.at[3], b.at[3])}})
#define PLUS(a, b) ((a) + (b))
#define MINUS(a, b) ((a) - (b))
#define TIMES(a, b) ((a) * (b))

static inline four load(const double *values) {
  return (four){{values[0], values[1], values[2], values[3]}};
}

static inline four all(double value) {
  return (four){{value, value, value, value}};
}

static inline four plus(four a, four b) {
  return EACH(PLUS);
}

static inline four minus(four a, four b) {
  return EACH(MINUS);
}

static inline four times(four a, four b) {
  return EACH(TIMES);
}

static inline four least(four a, four b) {
  return EACH(snug_min);
}

static inline four most(four a, four b) {
  return EACH(snug_max);
}

static inline double greatest(four values) {
  return snug_max(snug_max(values.at[0], values.at[2]), snug_max(values.at[1], values.at[3]));
}

#include "nest/overlap/kernels.inc"

snug_overlap_kernels snug_overlap_portable(void) {
  return (snug_overlap_kernels){cost, collisions};
}
