/* One sweep of the staircase search: it places a set of copies level by level, and keeps up to a
 * given number of states on each. It can be run a little at a time. */
#pragma once

#include "rect/exact/fronts.h"
#include "search/rounds.h"

typedef struct snug_sweep {
  int depth;        /* how many copies the states of the present level have placed */
  bool is_complete; /* no level has been cut down to the breadth */

  /* Private. */
  const snug_stair_copies *copies;
  snug_weights weights;
  snug_rounds rounds;
  double work_per_searcher; /* in the present round */
  size_t breadth;
  snug_states level;
  snug_growing sources; /* of the next level's fronts, sorted by set; see snug_front_begin */
  snug_growing fronts;  /* where each front's sources begin, and then where the last one's end */
  snug_growing moves;   /* that led to the states of all levels so far; parents are numbered here */
  size_t first_move;    /* of the present level */
} snug_sweep;

/* `self` must be zeroed, and may not move. It keeps `copies`. Returns false when out of memory. */
bool snug_sweep_init(snug_sweep *self, snug_run *run, snug_arena *arena,
                     const snug_stair_copies *copies);

/* Call it whatever snug_sweep_init has returned, and before its arena is released. */
void snug_sweep_release(snug_sweep *self);

/* How much memory it holds. */
size_t snug_sweep_bytes(const snug_sweep *self);

/* Starts with the `count` largest copies in the empty box, once any sweep before has ended. Returns
 * false when out of memory. */
bool snug_sweep_begin(snug_sweep *self, int count, size_t breadth);

/* Spends and charges at most about `work`, on the run's threads. Returns false when out of memory.
 */
bool snug_sweep_advance(snug_sweep *self, double work);

/* It ends with no state left, or with every copy placed. */
static inline bool snug_sweep_has_ended(const snug_sweep *self) {
  return self->sources.count == 0;
}

/* Whether a sweep that has ended has placed every copy. */
static inline bool snug_sweep_fits(const snug_sweep *self) {
  return snug_states_count(&self->level) > 0;
}

/* Writes the `depth` moves of a sweep that fits, in the order in which they were made. */
void snug_sweep_moves(const snug_sweep *self, snug_stair_move *moves);
