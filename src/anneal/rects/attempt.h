/* In this search an attempt is one cooling from hot to cold by one strategy, which is a list of
 * stages. */
#pragma once

#include "anneal/rects/stages.h"
#include "search/rounds.h"

typedef enum snug_strategy {
  SNUG_BY_UNTANGLING,        /* for large netlists */
  SNUG_BY_REORDERING,        /* for open sizes, and few blocks */
  SNUG_BY_SPREADING,         /* for boxes with some spare room, and many blocks */
  SNUG_BY_EXCHANGING,        /* for blocks of few sizes */
  SNUG_BY_REORDERING_INSIDE, /* for boxes so tight that a layout that leaves one never gets back */
  SNUG_STRATEGY_COUNT
} snug_strategy;

typedef struct snug_rects_attempt {
  snug_stages stages;
  snug_strategy strategy;
  int stage;  /* in the strategy's list; -1 before the first */
  int probes; /* how many more moves may probe this stage */
} snug_rects_attempt;

bool snug_rects_attempt_init(snug_rects_attempt *self, snug_arena *arena,
                             const snug_blocks *problem, const snug_objective *objective,
                             const snug_copies *start);

static inline bool snug_strategy_spreads(snug_strategy strategy) {
  return strategy == SNUG_BY_UNTANGLING || strategy == SNUG_BY_SPREADING;
}

bool snug_strategy_applies(snug_strategy strategy, const snug_blocks *problem,
                           const snug_objective *objective);

/* `length` is the work that it is likely to get. */
void snug_rects_attempt_begin(snug_rects_attempt *self, snug_strategy strategy,
                              const snug_rect_block *blocks, double length);

/* Makes moves for about this much work, as suits an attempt that has come the share `progress` of
 * its way. */
void snug_rects_attempt_advance(snug_rects_attempt *self, const snug_searcher *searcher,
                                double progress, double work);
