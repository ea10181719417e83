/* A stable radix sort. Unlike qsort, it orders ties the same way on every platform. */
#pragma once

#include "base/arena.h"

#include <stdint.h>

typedef struct snug_keyed {
  uint64_t key;
  uint32_t index;
} snug_keyed;

/* A key that sorts as `number` does. The number must not be NaN. */
uint64_t snug_key_of_double(double number);

/* Sorts by rising key. Returns false when out of memory. */
bool snug_sort_keyed(snug_allocator *allocator, snug_keyed *entries, size_t count);
