/* Moves all parts a little, together, until nothing overlaps. It minimises the squared depths of
 * the contacts, and lists them anew each time that it has. */
#pragma once

#include "base/lbfgs.h"
#include "nest/contacts.h"

typedef struct snug_settler {
  snug_table *table;
  snug_contacts contacts;
  snug_lbfgs optimiser;
  double *moves; /* for each part x, y and, if any part spins, its turn */
  int stride;
  snug_vec opening;
  double opened, pressure;
} snug_settler;

/* The far walls may move out by up to `most` times `way`, and move no further than they must, plus
 * `spare`. With `spare` at 0 it takes longer, and ends on the exact size. */
typedef struct snug_give {
  snug_vec way;
  double most, spare;
} snug_give;

/* Returns false when out of memory. */
bool snug_settler_init(snug_arena *arena, snug_table *table, snug_settler *self);

/* Returns whether it ended with no overlap. The parts have moved either way. */
bool snug_settle(snug_settler *self, snug_give give);
