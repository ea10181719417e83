/* Annealing over a sequence pair. A move changes the orders or turns a block, and all blocks are
 * packed again; only those that end up elsewhere are scored again. Blocks never overlap, but they
 * may reach beyond the limits. The penalty for that is steered so that they fit half of the time.
 */
#include "anneal/rects/stages.h"

#include <string.h>

/* Swaps `a` and `b` in the chosen orders, or else moves `a` to the ranks that are given. */
typedef struct order_change {
  int a, b;
  bool turns_a, turns_b;
  bool swaps[2];
  int ranks[2];
} order_change;

/* Makes a change, and turns it into the change that undoes it. */
static void apply(snug_stages *self, order_change *change) {
  snug_sequence_pair *pair = &self->pair;
  if (change->turns_a) {
    snug_block_turn(&self->packed[change->a]);
  }
  if (change->turns_b) {
    snug_block_turn(&self->packed[change->b]);
  }
  for (int which = 0; which < 2; which++) {
    if (change->swaps[which]) {
      snug_sequence_pair_swap(pair, which, change->a, change->b);
    } else if (change->a == change->b) {
      int rank = pair->rank[which][change->a];
      snug_sequence_pair_move(pair, which, change->a, change->ranks[which]);
      change->ranks[which] = rank;
    }
  }
}

static void pack(snug_stages *self) {
  const snug_blocks *problem = self->plan.problem;
  snug_sequence_pair_pack(&self->pair, self->packed);
  self->plan.work += problem->count * (SNUG_RECTS_PACK_WORK + problem->total - problem->count);
}

/* A user's function sees only valid layouts. While the blocks reach beyond the limits, the plan
 * then stays as it last was, and the penalty alone decides. */
static bool may_score(const snug_plan *plan, double excess) {
  return excess == 0 || !plan->objective->only_worker_0;
}

void snug_reorder_begin(snug_stages *self) {
  snug_plan *plan = &self->plan;
  const snug_blocks *problem = plan->problem;
  snug_sequence_pair_read(&self->pair, plan->blocks);
  plan->work += SNUG_RECTS_READ_WORK * problem->count * problem->count;
  memcpy(self->packed, plan->blocks, (size_t)problem->total * sizeof *self->packed);
  pack(self);
  self->excess = snug_blocks_excess(problem, self->packed);
  if (may_score(plan, self->excess)) {
    snug_plan_load(plan, self->packed);
  }
  self->penalty = 0;
  if (self->excess == 0) {
    snug_plan_note_valid(plan);
  }
}

/* The nearest of a few random blocks other than `index`. */
static int pick_partner(snug_plan *plan, int index) {
  const snug_rect_block *block = &plan->kept[index];
  int count = plan->problem->count, partner = index;
  double least = INFINITY;
  for (int draws = 1 + snug_plan_pick(plan, SNUG_RECTS_PARTNER_DRAWS); draws > 0; draws--) {
    int other = (index + 1 + snug_plan_pick(plan, count - 1)) % count;
    double distance = -snug_min(snug_block_depth(block, &plan->kept[other], 0),
                                snug_block_depth(block, &plan->kept[other], 1));
    if (distance < least) {
      least = distance;
      partner = other;
    }
  }
  return partner;
}

static bool turns_by_chance(snug_plan *plan, int index) {
  return plan->problem->copies[index].turns &&
         snug_random_chance(&plan->random, SNUG_RECTS_TURN_CHANCE);
}

static order_change propose(snug_stages *self) {
  snug_plan *plan = &self->plan;
  int *const *rank = self->pair.rank;
  int a = snug_plan_pick(plan, plan->problem->count), b = pick_partner(plan, a);
  order_change change = {a, a, .ranks = {rank[0][a], rank[1][a]}};
  enum { SWAP_IN_BOTH, SWAP_IN_ONE, MOVE_IN_ONE, MOVE_IN_BOTH, TURN, KINDS };
  int which = snug_plan_pick(plan, 2);
  int kind = snug_plan_pick(plan, KINDS);
  if (kind == TURN && plan->problem->copies[a].turns) {
    change.turns_a = true;
    return change;
  }
  change.turns_a = turns_by_chance(plan, a);
  if (kind == MOVE_IN_ONE || kind == MOVE_IN_BOTH) {
    change.ranks[which] = rank[which][b];
    change.ranks[1 - which] = rank[1 - which][kind == MOVE_IN_BOTH ? b : a];
  } else {
    change.turns_b = turns_by_chance(plan, b);
    change.b = b;
    change.swaps[which] = true;
    change.swaps[1 - which] = kind != SWAP_IN_ONE;
  }
  return change;
}

static bool try_packed(snug_stages *self, double allowance) {
  snug_plan *plan = &self->plan;
  for (int i = 0; i < plan->problem->count; i++) {
    const snug_rect_block *block = &self->packed[i], *kept = &plan->kept[i];
    if (block->at[0] != kept->at[0] || block->at[1] != kept->at[1] ||
        block->turned != kept->turned) {
      *snug_plan_change(plan, i) = *block;
    }
  }
  return snug_plan_try(plan, allowance);
}

static void try_change(snug_stages *self, bool stays_inside) {
  snug_plan *plan = &self->plan;
  order_change change = propose(self);
  apply(self, &change);
  pack(self);
  double excess = snug_blocks_excess(plan->problem, self->packed);
  double allowance = snug_plan_allowance(plan) - self->penalty * (excess - self->excess);
  if (stays_inside && excess != self->excess) {
    allowance = excess < self->excess ? DBL_MAX : -INFINITY;
  }
  bool may_pay = plan->probing || allowance >= -SNUG_RECTS_LIKELY_GAIN * self->typical_change;
  bool is_kept = may_score(plan, excess) ? may_pay && try_packed(self, allowance)
                                         : !plan->probing && allowance >= 0;
  if (is_kept) {
    self->excess = excess;
    if (excess == 0) {
      snug_plan_note_valid(plan);
    }
  } else {
    apply(self, &change);
  }
}

static void adjust_penalty(snug_stages *self) {
  double usual = self->typical_change / self->plan.problem->side;
  double penalty = self->penalty > 0 ? self->penalty : usual;
  penalty *= self->excess > 0 ? SNUG_RECTS_PENALTY_STEP : 1 / SNUG_RECTS_PENALTY_STEP;
  self->penalty = snug_min(snug_max(penalty, usual / SNUG_RECTS_PENALTY_RANGE),
                           usual * SNUG_RECTS_PENALTY_RANGE);
}

void snug_reorder_move(snug_stages *self) {
  if (!self->plan.probing && self->moves-- <= 0) {
    self->moves = self->plan.problem->count;
    adjust_penalty(self);
  }
  try_change(self, false);
}

void snug_reorder_move_inside(snug_stages *self) {
  try_change(self, true);
}
