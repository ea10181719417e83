#include "base/sort.h"

#include <string.h>

/* Few entries are sorted by insertion, and more by one digit of the key at a time. */
enum { FEW_ENTRIES = 64, DIGIT_BITS = 8, DIGIT_VALUES = 1 << DIGIT_BITS };

uint64_t snug_key_of_double(double number) {
  const uint64_t sign = UINT64_C(1) << 63;
  number += 0.0; /* -0 ties with 0 */
  uint64_t bits;
  memcpy(&bits, &number, sizeof bits);
  /* A double's bits rise with its magnitude. So negative numbers are flipped, and the others are
   * lifted above them. */
  return (bits & sign) ? ~bits : bits | sign;
}

static void sort_by_digit(const snug_keyed *from, snug_keyed *to, size_t count, int shift) {
  size_t starts[DIGIT_VALUES + 1] = {0};
  for (size_t i = 0; i < count; i++) {
    starts[(from[i].key >> shift) % DIGIT_VALUES + 1]++;
  }
  for (int digit = 1; digit < DIGIT_VALUES; digit++) {
    starts[digit] += starts[digit - 1];
  }
  for (size_t i = 0; i < count; i++) {
    to[starts[(from[i].key >> shift) % DIGIT_VALUES]++] = from[i];
  }
}

static void sort_by_insertion(snug_keyed *entries, size_t count) {
  for (size_t i = 1; i < count; i++) {
    snug_keyed entry = entries[i];
    size_t place = i;
    for (; place > 0 && entries[place - 1].key > entry.key; place--) {
      entries[place] = entries[place - 1];
    }
    entries[place] = entry;
  }
}

bool snug_sort_keyed(snug_allocator *allocator, snug_keyed *entries, size_t count) {
  if (count <= FEW_ENTRIES) {
    sort_by_insertion(entries, count);
    return true;
  }
  snug_arena scratch = snug_arena_make(allocator);
  snug_keyed *from = entries;
  snug_keyed *to = SNUG_NEW(&scratch, snug_keyed, count);
  if (!to) {
    return false;
  }
  /* Bits that are the same in all keys need no pass. */
  uint64_t varying = 0;
  for (size_t i = 1; i < count; i++) {
    varying |= entries[i].key ^ entries[0].key;
  }
  int shift = 0;
  while (shift < 64) {
    if (((varying >> shift) & 1) == 0) {
      shift++;
      continue;
    }
    sort_by_digit(from, to, count, shift);
    snug_keyed *sorted = to;
    to = from;
    from = sorted;
    shift += DIGIT_BITS;
  }
  if (from != entries) {
    memcpy(entries, from, count * sizeof *entries);
  }
  snug_arena_release(&scratch);
  return true;
}
