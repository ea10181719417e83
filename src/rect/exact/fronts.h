/* Makes the next level of the staircase search, one front at a time. A front is the states of a
 * level that have the same set of remaining copies. */
#pragma once

#include "rect/exact/states.h"
#include "rect/exact/subsets.h"

typedef struct snug_front_maker {
  snug_states made; /* the states of all its fronts; each front's lie together */
  double work;      /* counted here, for the caller to charge and reset */

  /* Private. */
  const snug_stair_copies *copies;
  const snug_states *level;
  uint64_t sample_rates[2]; /* by axis: a length times this, over 2^32, is a sample */
  snug_copy_set set;
  int64_t area;                           /* of the set */
  const snug_keyed *source, *sources_end; /* those that are left */
  size_t parent;                          /* the next state of `source` */
  snug_states candidates;
  snug_growing order;     /* the candidates, with the most promise first */
  size_t judged;          /* how many of those have been kept or dropped */
  snug_growing outermost; /* the numbers of the judged candidates that lie within no other */
  snug_growing sketches;  /* of those */
  snug_subsets subsets;
} snug_front_maker;

/* `self` must be zeroed. It keeps the pointers. */
void snug_front_maker_init(snug_front_maker *self, snug_allocator *allocator,
                           const snug_stair_copies *copies, const snug_weights *weights,
                           const snug_states *level);

void snug_front_maker_release(snug_front_maker *self);

size_t snug_front_maker_bytes(const snug_front_maker *self);

/* Begins a front. Each source's key is its set, and each source's index is the first state of a
 * front of the level that has one more copy. */
void snug_front_begin(snug_front_maker *self, const snug_keyed *sources, size_t count);

/* Whether the last front that was begun is finished. */
static inline bool snug_front_is_made(const snug_front_maker *self) {
  return self->source == self->sources_end && self->judged == self->order.count;
}

/* Takes one short step with an unfinished front. Returns false when out of memory. */
bool snug_front_step(snug_front_maker *self);
