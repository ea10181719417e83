/* One solver call's seed, threads, deadline, effort and progress. A solver sees its caller through
 * this alone.
 *
 * Worker 0 is the caller's thread. Only it reaches the listener, and only it may call the functions
 * here that take no `worker`. */
#pragma once

#include "base/arena.h"

#include <stdint.h>

typedef enum snug_stop {
  SNUG_STOP_NONE, /* still running, or the method reached its own end */
  SNUG_STOP_TIME,
  SNUG_STOP_EFFORT,
  SNUG_STOP_CALLER, /* the listener returned false */
  SNUG_STOP_INTERRUPT,
  SNUG_STOP_ERROR, /* the caller will discard the result, so none need be built */
} snug_stop;

typedef enum snug_vectors { SNUG_PORTABLE, SNUG_AVX2, SNUG_AVX512 } snug_vectors;

/* Hears each improvement, and the standing figures forty times a second, so that Ctrl-C is seen
 * soon. A figure that does not exist yet is NaN. Returning false stops the run. */
typedef bool snug_listener(void *context, double objective, double bound, double score_cost);

struct snug_layout;

/* Writes a search's best layout into `arena`. Returns false when out of memory. */
typedef bool snug_layout_writer(const void *source, snug_arena *arena, struct snug_layout *layout);

/* Is told of each improvement, and may call `write_layout` to see its layout. It shares the
 * listener's context. */
typedef void snug_watcher(void *context, snug_layout_writer *write_layout, const void *source);

typedef struct snug_run {
  /* Set by the caller. */
  snug_arena arena; /* lasts until the caller has taken the result */
  uint64_t seed;
  int threads;
  snug_vectors vectors; /* the widest that may be used; every choice gives the same result */
  double deadline;      /* on snug_clock; may be infinite */
  double work_left;     /* a unit of work stands for about a nanosecond; may be infinite */
  snug_listener *listener;
  snug_watcher *watcher;
  void *listener_context;

  double work_done;
  double score_cost; /* of the layout last reported, if the run has a score; otherwise NaN */

  /* Private. */
  atomic_int stop;
  double next_tick;
  double objective, bound;
  struct snug_team *team;
} snug_run;

/* Seconds on a monotonic clock. */
double snug_clock(void);

/* The widest vectors that this processor has. */
snug_vectors snug_vectors_available(void);

/* A run with seed 1, one thread, no limits and no listener. */
void snug_run_init(snug_run *run, snug_allocator *allocator);

/* Whether to carry on. Checks the clock and keeps the listener informed, so call it at least every
 * few milliseconds. */
bool snug_run_continues(snug_run *run, int worker);

/* The same, for a first layout that must be finished on any effort: only the deadline or the caller
 * stops it. Call it between parallel loops. */
bool snug_run_continues_despite_effort(snug_run *run);

/* Spends work, and stops the run when none is left. Charge counted steps, never time, and only at
 * points that do not depend on the number of threads. */
void snug_run_charge(snug_run *run, double work);

/* Charges a set-up that a search can do nothing without. All of it counts as done, but it takes at
 * most half of the work that is left, so that some search always follows. */
void snug_run_charge_setup(snug_run *run, double work);

/* Announces a better layout, between parallel loops. */
void snug_run_report(snug_run *run, double objective, double bound,
                     snug_layout_writer *write_layout, const void *source);

/* Stops the run. The first reason stands, except that an error overrides any other. */
void snug_run_stop(snug_run *run, snug_stop reason);

snug_stop snug_run_stopped(snug_run *run);
