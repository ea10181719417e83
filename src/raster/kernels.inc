/* The kernels, over a type `vector` that holds VECTOR_ROWS rows. The including file defines those
 * two, TARGET, `popcount` for each row, and `total` over the vector. */

#include <string.h>

TARGET static inline vector load(const uint64_t *words) {
  vector value;
  memcpy(&value, words, sizeof value);
  return value;
}

/* The left shift is split in two, because C does not define a shift by 64. */
TARGET static inline vector load_shifted(const uint64_t *words, size_t stride, unsigned shift) {
  return load(words) >> shift | load(words + stride) << 1 << (63 - shift);
}

/* Marks the 2x2 windows whose four cells are all set. */
TARGET static inline vector full_windows(vector lower, vector upper) {
  vector both = lower & upper;
  return both & both >> 1;
}

TARGET static int adjacent(const snug_planes *planes, const snug_slices *slices, unsigned x) {
  vector gain = {0};
  const uint64_t *slice = slices->words;
  for (int i = 0; i < slices->count; i++, x += SNUG_SLICE_CELLS, slice += slices->rows + 1) {
    const uint64_t *ones = planes->ones + x / 64 * planes->stride;
    for (int row = 0; row < slices->rows; row += VECTOR_ROWS) {
      vector lower = load_shifted(ones + row, planes->stride, x % 64);
      vector upper = load_shifted(ones + row + 1, planes->stride, x % 64);
      vector after = full_windows(lower | load(slice + row), upper | load(slice + row + 1));
      gain += popcount(after & ~full_windows(lower, upper));
    }
  }
  return (int)total(gain);
}

TARGET static snug_effect effect(const snug_planes *planes, const snug_slices *slices, unsigned x) {
  vector outside = {0}, overlap = {0}, ones = {0}, windows = {0};
  const uint64_t *slice = slices->words;
  for (int i = 0; i < slices->count; i++, x += SNUG_SLICE_CELLS, slice += slices->rows + 1) {
    for (int row = 0; row < slices->rows; row += VECTOR_ROWS) {
      vector before[2], after[2];
      for (int up = 0; up < 2; up++) {
        size_t at = x / 64 * planes->stride + (size_t)row + (size_t)up;
        vector wall = load_shifted(planes->wall + at, planes->stride, x % 64);
        vector covered = load_shifted(planes->covered + at, planes->stride, x % 64);
        vector cells = load(slice + row + up), inside = cells & ~wall;
        before[up] = load_shifted(planes->ones + at, planes->stride, x % 64);
        after[up] = (before[up] & ~inside) | (inside & ~covered);
        if (up == 1) {
          /* Bit 0 belongs to the slice before. */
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

TARGET static int free_block(const uint64_t *tables, size_t stride, const snug_span_lookup *lookups,
                             int count, uint64_t *free) {
  enum { PARTS = SNUG_BLOCK_ROWS / VECTOR_ROWS, LOOKUPS_PER_TEST = 8 };
  vector blocked[PARTS] = {0};
  int read = 0;
  for (bool any_free = true; any_free && read < count;) {
    for (int end = count < read + LOOKUPS_PER_TEST ? count : read + LOOKUPS_PER_TEST; read < end;
         read++) {
#pragma GCC unroll 8
      for (size_t part = 0; part < PARTS; part++) {
        blocked[part] |= load_shifted(tables + lookups[read].offset + part * VECTOR_ROWS, stride,
                                      lookups[read].shift);
      }
    }
    vector everywhere = blocked[0];
#pragma GCC unroll 8
    for (size_t part = 1; part < PARTS; part++) {
      everywhere &= blocked[part];
    }
    any_free = total(popcount(~everywhere)) != 0;
  }
#pragma GCC unroll 8
  for (size_t part = 0; part < PARTS; part++) {
    vector clear = ~blocked[part];
    memcpy(free + part * VECTOR_ROWS, &clear, sizeof clear);
  }
  return read;
}
