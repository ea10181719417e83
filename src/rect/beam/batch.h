/* A batch is a round of eight attempts that share a planned amount of work. More work means wider
 * beams, so the plan grows for as long as batches fail. What each attempt does, and its share of
 * the work, stand in a table in goals/tuning.h. */
#pragma once

#include "search/rounds.h"

enum { SNUG_BATCH_SIZE = 8 };

typedef struct snug_batches {
  snug_rounds rounds;  /* with a searcher for each attempt */
  double work;         /* planned for the batch that is running */
  double wanted_work;  /* what the next batch grows from; the budget may allow less */
  double spent_share;  /* of its planned work, what the last whole batch spent */
  double seconds_each; /* that it took for a unit of planned work */
} snug_batches;

/* Plans a batch and runs it. Returns false when out of memory. */
bool snug_batches_run(snug_batches *self);
