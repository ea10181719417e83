/* The kernels, over a type `lanes` that holds LANES rows. The including file defines those two,
 * TARGET, `popcount` for each lane, and `total` over the lanes. */

#include <string.h>

TARGET static inline lanes load(const uint64_t *words) {
  lanes value;
  memcpy(&value, words, sizeof value);
  return value;
}

TARGET static inline lanes load_shifted(const uint64_t *words, size_t stride, unsigned shift) {
  return load(words) >> shift | load(words + stride) << 1 << (63 - shift);
}

TARGET static inline lanes full_windows(lanes lower, lanes upper) {
  lanes both = lower & upper;
  return both & both >> 1;
}

TARGET static int adjacent(const snug_planes *planes, const snug_strips *strips, unsigned x) {
  lanes gain = {0};
  const uint64_t *strip = strips->words;
  for (int i = 0; i < strips->count; i++, x += SNUG_STRIP_CELLS, strip += strips->rows + 1) {
    const uint64_t *ones = planes->ones + x / 64 * planes->stride;
    for (int row = 0; row < strips->rows; row += LANES) {
      lanes lower = load_shifted(ones + row, planes->stride, x % 64);
      lanes upper = load_shifted(ones + row + 1, planes->stride, x % 64);
      lanes after = full_windows(lower | load(strip + row), upper | load(strip + row + 1));
      gain += popcount(after & ~full_windows(lower, upper));
    }
  }
  return (int)total(gain);
}

TARGET static snug_effect effect(const snug_planes *planes, const snug_strips *strips, unsigned x) {
  lanes outside = {0}, overlap = {0}, ones = {0}, windows = {0};
  const uint64_t *strip = strips->words;
  for (int i = 0; i < strips->count; i++, x += SNUG_STRIP_CELLS, strip += strips->rows + 1) {
    for (int row = 0; row < strips->rows; row += LANES) {
      lanes before[2], after[2];
      for (int up = 0; up < 2; up++) {
        size_t at = x / 64 * planes->stride + (size_t)row + (size_t)up;
        lanes wall = load_shifted(planes->wall + at, planes->stride, x % 64);
        lanes covered = load_shifted(planes->covered + at, planes->stride, x % 64);
        lanes cells = load(strip + row + up), inside = cells & ~wall;
        before[up] = load_shifted(planes->ones + at, planes->stride, x % 64);
        after[up] = (before[up] & ~inside) | (inside & ~covered);
        if (up) {
          /* Bit 0 belongs to the strip before. */
          outside += popcount((cells & wall) >> 1);
          overlap += popcount((inside & covered) >> 1);
          ones += popcount(after[up] >> 1) - popcount(before[up] >> 1);
        }
      }
      windows +=
          popcount(full_windows(after[0], after[1])) - popcount(full_windows(before[0], before[1]));
    }
  }
  return (snug_effect){(int)total(outside), (int)total(overlap), (int)total(ones),
                       (int)total(windows)};
}

TARGET static int free_block(const uint64_t *tables, size_t stride, const snug_term *terms,
                             int count, uint64_t *free) {
  enum { PARTS = SNUG_BLOCK_ROWS / LANES, TERMS_PER_TEST = 8 };
  lanes blocked[PARTS] = {0};
  int read = 0;
  for (bool any_free = true; any_free && read < count;) {
    for (int end = count < read + TERMS_PER_TEST ? count : read + TERMS_PER_TEST; read < end;
         read++) {
#pragma GCC unroll 8
      for (size_t part = 0; part < PARTS; part++) {
        blocked[part] |=
            load_shifted(tables + terms[read].offset + part * LANES, stride, terms[read].shift);
      }
    }
    lanes everywhere = blocked[0];
#pragma GCC unroll 8
    for (size_t part = 1; part < PARTS; part++) {
      everywhere &= blocked[part];
    }
    any_free = total(popcount(~everywhere)) != 0;
  }
#pragma GCC unroll 8
  for (size_t part = 0; part < PARTS; part++) {
    lanes clear = ~blocked[part];
    memcpy(free + part * LANES, &clear, sizeof clear);
  }
  return read;
}
