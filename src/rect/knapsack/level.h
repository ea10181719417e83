/* The joins of about one area that wait to become blocks. Only the best ranked are kept. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Two blocks, side by side along an axis. */
typedef struct snug_join {
  double rank, bound;
  uint32_t first, second;
  int axis;
} snug_join;

typedef struct snug_level {
  snug_join *joins; /* a heap with the worst on top; NULL until the first comes */
  uint32_t count, room;
} snug_level;

static inline bool snug_level_admits(const snug_level *self, double rank) {
  return self->count < self->room || rank > self->joins[0].rank;
}

/* Returns the bound of the join that is left out, which may be this one, or else -1. */
double snug_level_add(snug_level *self, snug_join join);

/* Puts the best first. Nothing may be added afterwards. */
void snug_level_sort(snug_level *self);
