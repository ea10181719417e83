/* A tally says how many copies of each kind a block holds. Its counts are packed into words, with a
 * spare bit above each, so that one addition tells whether two blocks together hold too many. */
#pragma once

#include "rect/knapsack/sheet.h"

typedef struct snug_tally_field {
  uint32_t kind, copies, required;
  uint32_t word, shift;
  uint64_t mask;
  double area, density; /* of one copy; its value for that area */
} snug_tally_field;

typedef struct snug_tallies {
  snug_tally_field *fields; /* for the kinds that are wanted, the densest first */
  uint32_t *field_of;       /* by kind */
  uint32_t field_count, words;
  uint64_t *headroom; /* by word: what takes each full count to just under its spare bit */
  uint64_t *spare_bits;
} snug_tallies;

/* Returns false when out of memory. */
bool snug_tallies_init(snug_arena *arena, const snug_knapsack *sheet, snug_tallies *self);

static inline bool snug_tallies_agree(const snug_tallies *self, const uint64_t *one,
                                      const uint64_t *other) {
  for (uint32_t i = 0; i < self->words; i++) {
    if ((one[i] + other[i] + self->headroom[i]) & self->spare_bits[i]) {
      return false;
    }
  }
  return true;
}

/* The most value that the copies in neither tally add in this area, if they may be cut. Adds its
 * work to `work`. */
double snug_tallies_rest(const snug_tallies *self, const uint64_t *one, const uint64_t *other,
                         double area, double *work);

/* The area of the required copies that are in neither tally. */
double snug_tallies_missing(const snug_tallies *self, const uint64_t *one, const uint64_t *other);
