/* Turns lengths into 64-bit integers, so that exact fits stay exact in any unit of length. */
#pragma once

#include "geom/instance.h"

/* One unit is `step` parts, and `parts` of them make the length `whole`. */
typedef struct snug_units {
  double whole, parts, step;
  bool exact; /* every length in the instance is a whole number of units */
} snug_units;

/* The largest unit that divides every length, read as decimals or else as fractions; failing that,
 * a very fine one. The sizes of all items together stay below 2^62 units. */
snug_units snug_units_choose(const snug_instance *instance);

/* Round what must fit up, and what it must fit into down. */
int64_t snug_units_up(snug_units units, double length);
int64_t snug_units_down(snug_units units, double length);

double snug_units_length(snug_units units, int64_t count);

int64_t snug_gcd(int64_t a, int64_t b);
