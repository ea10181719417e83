/* One searcher's blocks and their score, which all stages of the search work on. A move changes
 * some blocks, and is then kept or taken back:
 *
 *   snug_plan_change(plan, index)->at[0] += 1;
 *   if (snug_plan_try(plan, snug_plan_allowance(plan))) ...
 *
 * Between moves, `blocks` and `kept` are equal, and `layout` shows them. */
#pragma once

#include "anneal/rects/blocks.h"
#include "anneal/rects/tuning.h"
#include "base/random.h"
#include "geom/tolerance.h"
#include "objective/objective.h"

#define SNUG_NO_SCORE ((snug_score){INFINITY, INFINITY})

typedef struct snug_plan {
  const snug_blocks *problem;
  const snug_objective *objective;
  snug_random random;
  double temperature;
  double work; /* since the searcher last took it */

  snug_rect_block *blocks, *kept;
  snug_score score; /* of `kept` */
  int *changed;     /* by the move in hand */
  int changed_count;

  /* The best valid blocks of this attempt. */
  snug_rect_block *best;
  snug_score best_score;

  /* While `probing`, no move is kept, and these sum up how much the moves change the cost. */
  bool probing;
  double probed_change, probed_moves;

  /* Private. */
  bool *is_changed;
  int32_t *numbers;
  snug_copies layout;
  snug_scorer *scorer;
  double allowances[SNUG_RECTS_ALLOWANCES];
} snug_plan;

bool snug_plan_init(snug_plan *self, snug_arena *arena, const snug_blocks *problem,
                    const snug_objective *objective, const snug_copies *start);

/* Starts over from these blocks, which may be its own. */
void snug_plan_load(snug_plan *self, const snug_rect_block *blocks);

/* Makes a block part of the move in hand, and gives it to be changed. */
static inline snug_rect_block *snug_plan_change(snug_plan *self, int index) {
  if (!self->is_changed[index]) {
    self->is_changed[index] = true;
    self->changed[self->changed_count++] = index;
  }
  return &self->blocks[index];
}

/* Draws how much worse the next move may be, by the Metropolis rule. */
static inline double snug_plan_allowance(snug_plan *self) {
  return self->temperature *
         self->allowances[snug_random_below(&self->random, SNUG_RECTS_ALLOWANCES)];
}

/* Keeps the move if it lowers the violation, or leaves that and raises the cost by at most
 * `allowance`. Otherwise takes it back. */
bool snug_plan_try(snug_plan *self, double allowance);

/* Takes the move back without scoring it. */
void snug_plan_cancel(snug_plan *self);

/* Says that the blocks are valid, so that they are remembered if they are the attempt's best. */
void snug_plan_note_valid(snug_plan *self);

/* A whole number in [0, limit). */
static inline int snug_plan_pick(snug_plan *self, int limit) {
  return (int)snug_random_below(&self->random, (uint32_t)limit);
}

/* A number of either sign, up to `most` halved fewer than `scales` times, so that short and long
 * steps are both common. */
static inline double snug_plan_step(snug_plan *self, double most, int scales) {
  double reach = most / (double)(1U << snug_plan_pick(self, scales));
  return reach * (2 * snug_random_unit(&self->random) - 1);
}

static inline bool snug_plan_score_beats(snug_score one, snug_score other) {
  return one.violation != other.violation ? one.violation < other.violation : one.cost < other.cost;
}

static inline bool snug_plan_has_best(const snug_plan *self) {
  return snug_plan_score_beats(self->best_score, SNUG_NO_SCORE);
}

/* The number that lies the share `progress` of the way from one number to another, by ratio. */
static inline double snug_plan_between(double first, double last, double progress) {
  return first * snug_pow(last / first, progress);
}
