/* Runs beam searches side by side, in batches that grow. A batch has the same searches whatever the
 * number of threads. */
#pragma once

#include "rect/beam/repack.h"

enum { SNUG_BATCH_SIZE = 8 };

/* One search's share of a batch. */
typedef struct snug_attempt {
  int number, worker;
  double work; /* to spend */
  snug_random random;
  const atomic_int *cancel_from;

  /* Filled in by the search. */
  double spent;
  bool settles; /* it is so good that later attempts of the batch are not needed */
  bool out_of_memory;
} snug_attempt;

typedef struct snug_batcher {
  snug_run *run;
  void (*search)(void *context, snug_attempt *attempt);
  void *context;

  /* Private. */
  snug_attempt attempts[SNUG_BATCH_SIZE];
  atomic_int cancel_from;
  double work, spent_share, seconds_for_work;
  uint64_t batches;
} snug_batcher;

/* Runs one batch and charges for it. Returns how many of its first attempts count, or -1 when out
 * of memory. */
int snug_batch_run(snug_batcher *self);
