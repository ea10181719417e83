#include "rect/bounds/dual_functions.h"

#include "rect/exact/tuning.h"

double snug_dual_share(snug_dual dual, int64_t length) {
  int64_t k = dual.parameter, capacity = dual.capacity;
  if (dual.family == SNUG_DUAL_CUT) {
    /* Lengths below k vanish, and those that leave no room for k fill the row. */
    if (length > capacity - k) {
      return 1;
    }
    return length < k ? 0 : (double)length / (double)capacity;
  }
  if (dual.family == SNUG_DUAL_PARTS) {
    /* No row holds k + 1 lengths of over 1 / (k + 1) of it, so each may count as 1 / k (Fekete and
     * Schepers). */
    if (capacity > SNUG_UNBOUNDED / (k + 1) || length * (k + 1) % capacity == 0) {
      return (double)length / (double)capacity;
    }
    int64_t parts = length * (k + 1) / capacity;
    return (double)parts / (double)k;
  }
  /* A length counts for the lengths of k that it displaces (Carlier, Clautiaux and Moukrim). */
  int64_t all = capacity / k;
  int64_t displaced = 2 * length > capacity ? all - (capacity - length) / k : length / k;
  return 2 * length == capacity ? 0.5 : (double)displaced / (double)all;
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
  for (int64_t k = 1; k <= SNUG_DUAL_MOST_PARTS && count < most; k++) {
    duals[count++] = (snug_dual){SNUG_DUAL_PARTS, k, capacity};
  }
  /* Lengths near half the capacity matter most, so each pass reaches further down. */
  for (int64_t divisor = SNUG_DUAL_FIRST_DIVISOR; divisor <= SNUG_DUAL_LAST_DIVISOR; divisor *= 2) {
    for (snug_orientation orientation = 0; orientation < 2 * rects->kind_count && count + 2 <= most;
         orientation++) {
      int64_t length = snug_size_along(snug_oriented_size(rects, orientation), axis);
      if (orientation <= snug_last_orientation(rects, orientation / 2) &&
          length > capacity / divisor && 2 * length <= capacity &&
          !is_listed(duals, count, length)) {
        duals[count++] = (snug_dual){SNUG_DUAL_CUT, length, capacity};
        duals[count++] = (snug_dual){SNUG_DUAL_COUNT, length, capacity};
      }
    }
  }
  return count;
}
