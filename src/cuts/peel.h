/* Takes small groups of copies off the sides of a large piece, in time that depends only on the
 * size of each group. Without this, cuts that nest thousands deep would take quadratic time. */
#pragma once

#include "base/sort.h"

/* A copy or a piece, grown by the gap to the right and to the top. Axis 0 is x, and axis 1 is y. */
typedef struct snug_grown_box {
  double low[2], high[2];
} snug_grown_box;

/* A side is twice its axis, plus 1 for the high side. */
enum { SNUG_PEEL_SIDES = 4 };

typedef struct snug_peeler {
  const snug_grown_box *copies;      /* by placement */
  bool *taken;                       /* likewise */
  snug_keyed *rows[SNUG_PEEL_SIDES]; /* the copies, sorted inwards from each side */
  int32_t heads[SNUG_PEEL_SIDES];    /* where each row now begins */
  int32_t left;                      /* how many are not taken */
} snug_peeler;

/* A cut that divides `axis` at `at`, with so many copies on its low or its high side. */
typedef struct snug_peeled {
  int axis;
  bool is_high;
  double at;
  int32_t count;
} snug_peeled;

/* For a layout of `count` copies and pieces of at most `most`. The caller checks the arena. */
snug_peeler snug_peeler_make(snug_arena *arena, const snug_grown_box *copies, size_t count,
                             size_t most);

/* Begins on a piece with these copies. Returns false when out of memory. */
bool snug_peel_begin(snug_peeler *self, snug_allocator *allocator, const snug_keyed *members,
                     int32_t count);

/* Takes a group and writes it to `group`, which must have room for all that are left. Its count is
 * 0 if no cut fits. */
snug_peeled snug_peel(snug_peeler *self, double slack, snug_keyed *group);

/* Writes the copies that are left. */
void snug_peel_end(snug_peeler *self, snug_keyed *rest);
