/* Searchers that run side by side, in rounds. In a round each searcher works alone on a state of
 * its own. Between rounds the solver compares what they found.
 *
 * A searcher's random numbers depend only on the seed, the round and its number, and work is
 * charged only between rounds. So the result does not depend on the number of threads. */
#pragma once

#include "base/random.h"
#include "base/run.h"

enum { SNUG_MOST_SEARCHERS = 8 };

typedef struct snug_searcher {
  snug_run *run;
  void *state; /* the solver's; it lasts from round to round */
  int number;

  /* These are set afresh for each round. */
  int worker;
  snug_random random;
  const atomic_int *counted; /* the round's `counted`, as it stands while the searchers run */

  /* These start each round at zero, and the search sets them. */
  double work;
  bool out_of_memory;
  bool ends_round; /* its find is so good that searchers with higher numbers are not needed */
} snug_searcher;

/* One searcher's share of a round. It may change only the searcher and its state. */
typedef void snug_search_step(const void *context, snug_searcher *searcher);

typedef struct snug_rounds {
  snug_run *run;
  snug_search_step *step;
  const void *context;
  uint64_t seed; /* the run's, unless the solver sets another */
  int count;     /* of searchers; between rounds the solver may set it to fewer than it made */
  snug_searcher *searchers[SNUG_MOST_SEARCHERS];

  uint64_t round;     /* how many have ended */
  atomic_int counted; /* the searchers of the last round, up to the first that set `ends_round` */
  double work;        /* of those searchers, in that round */
} snug_rounds;

/* Makes `count` searchers, each with a zeroed state of `state_size` bytes. No two share a cache
 * line, so threads do not slow each other down. Returns false when out of memory. */
bool snug_rounds_init(snug_rounds *self, snug_run *run, snug_arena *arena, int count,
                      size_t state_size, snug_search_step *step, const void *context);

/* Runs one round and charges its work. Returns false when a searcher ran out of memory. */
bool snug_rounds_run(snug_rounds *self);

/* Whether the run goes on, and this searcher is still needed. */
static inline bool snug_searcher_continues(const snug_searcher *searcher) {
  return searcher->number < atomic_load(searcher->counted) &&
         snug_run_continues(searcher->run, searcher->worker);
}
