#include "rect/bounds/dual_functions.h"

double snug_dual_share(snug_dual dual, int64_t length) {
  int64_t k = dual.parameter, capacity = dual.capacity;
  switch (dual.family) {
  case SNUG_DUAL_CUT: /* lengths below k vanish, and those that leave no room for k fill the row */
    return length > capacity - k ? 1 : length < k ? 0 : (double)length / (double)capacity;
  case SNUG_DUAL_PARTS: { /* k + 1 lengths of over 1 / (k + 1) of the row do not fit (Fekete,
                             Schepers) */
    if (capacity > SNUG_UNBOUNDED / (k + 1) || length * (k + 1) % capacity == 0) {
      return (double)length / (double)capacity;
    }
    int64_t parts = length * (k + 1) / capacity;
    return (double)parts / (double)k;
  }
  default: { /* counts the lengths of k that each displaces (Carlier, Clautiaux, Moukrim) */
    int64_t all = capacity / k,
            own = 2 * length > capacity ? all - (capacity - length) / k : length / k;
    return 2 * length == capacity ? 0.5 : (double)own / (double)all;
  }
  }
}

static bool is_listed(const snug_dual *duals, int count, int64_t parameter) {
  for (int i = 0; i < count; i++) {
    if (duals[i].family == SNUG_DUAL_COUNT && duals[i].parameter == parameter) {
      return true;
    }
  }
  return false;
}

int snug_list_duals(const snug_rect_instance *rects, int axis, int64_t capacity, int most,
                    snug_dual *duals) {
  int count = 0;
  duals[count++] = (snug_dual){SNUG_DUAL_CUT, 0, capacity};
  for (int64_t k = 1; k <= 5 && count < most; k++) {
    duals[count++] = (snug_dual){SNUG_DUAL_PARTS, k, capacity};
  }
  /* Lengths near half the capacity matter most, so each pass reaches further down. */
  for (int64_t part = 3; part <= 48; part *= 2) {
    for (snug_orientation orientation = 0; orientation < 2 * rects->kind_count && count + 2 <= most;
         orientation++) {
      snug_size size = snug_oriented_size(rects, orientation);
      int64_t length = axis ? size.height : size.width;
      if ((orientation % 2 == 0 || rects->kinds[orientation / 2].turns) &&
          length > capacity / part && 2 * length <= capacity && !is_listed(duals, count, length)) {
        duals[count++] = (snug_dual){SNUG_DUAL_CUT, length, capacity};
        duals[count++] = (snug_dual){SNUG_DUAL_COUNT, length, capacity};
      }
    }
  }
  return count;
}
