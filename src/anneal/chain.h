/* One searcher: a chain of random moves, each kept or undone by the Metropolis rule. */
#pragma once

#include "anneal/trial.h"
#include "anneal/tuning.h"
#include "search/rounds.h"

enum { SNUG_ANNEAL_KINDS = 14 }; /* of move */

/* How a kind of move has done lately. */
typedef struct snug_anneal_record {
  double tries, work;
  double change; /* the sum of the squares of what its kept moves did to the cost */
  double step;   /* the length of its moves */
} snug_anneal_record;

typedef struct snug_anneal_chain {
  snug_anneal_trial trial;
  snug_scorer *scorer;
  snug_score score;
  snug_anneal_record records[SNUG_ANNEAL_KINDS];
  double violation_change; /* a running mean, which is to violations what `unit` is to costs */

  /* The best layout since the chain was last loaded. It differs from the trial's only in the copies
   * that are listed as stale. */
  snug_copies best;
  snug_score best_score;
  bool has_improved; /* in this round */
  int32_t *stale, stale_count;
  bool *is_stale;

  double samples[ANNEAL_SAMPLES]; /* changes of cost, from the last round of sampling */
  int sample_count;
} snug_anneal_chain;

/* What every chain does in the next round. */
typedef struct snug_anneal_round {
  const snug_copies *start; /* to go on from; NULL to go on from its own layout */
  double work;
  double heat, unit; /* the temperature is their product */
  bool leaps;        /* as in snug_anneal_stage */
  bool samples;      /* it undoes every move, and notes what each would have changed */
} snug_anneal_round;

/* Makes room for layouts like `layout`. Returns false when out of memory. */
bool snug_anneal_chain_init(snug_arena *arena, const snug_anneal_shapes *shapes,
                            const snug_objective *objective, const snug_copies *layout,
                            snug_anneal_chain *self);

/* Its context is a snug_anneal_round, and the searcher's state is a chain. */
snug_search_step snug_anneal_chain_run;

/* Whether one layout is better than another. Among equal scores, a smaller open size is. */
bool snug_anneal_beats(const snug_anneal_shapes *shapes, snug_score one, snug_vec one_size,
                       snug_score other, snug_vec other_size);
