/* Moves all copies a little, together, until nothing overlaps. */
#pragma once

#include "base/lbfgs.h"
#include "nest/overlap/contacts.h"

typedef struct snug_settler {
  snug_nest_workspace *space;
  snug_nest_contacts contacts;
  snug_lbfgs optimiser;
  double *moves;           /* for each copy x, y and, if any copy spins, its turn */
  int stride;              /* of `moves`: 2 or 3 */
  snug_vec wall_direction; /* in which the far walls give way */
  double expanded;         /* how far they have, for this listing */
  double pressure;         /* how fast the energy falls as they do */
} snug_settler;

/* The far walls may move out by up to `most` times `direction`, and move no further than they must,
 * plus `extra`. With `extra` at 0 it takes longer, and ends on the exact size. */
typedef struct snug_expansion {
  snug_vec direction;
  double most, extra;
} snug_expansion;

/* Returns false when out of memory. */
bool snug_settler_init(snug_arena *arena, snug_nest_workspace *space, snug_settler *self);

/* Whether no overlap is deeper than a touch, measured exactly. */
bool snug_is_settled(snug_settler *self);

/* Returns whether it ended with no overlap. The copies have moved either way. */
bool snug_settle(snug_settler *self, snug_expansion expansion);
