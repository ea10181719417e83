/* Each stage starts with moves that are only scored. Their mean change of the cost is the unit of
 * its temperatures, so that nothing depends on the objective's scale. */
#include "anneal/rects/attempt.h"

typedef struct stage {
  void (*begin)(snug_stages *self);
  void (*move)(snug_stages *self);
  double end;       /* the attempt's progress at which it ends */
  double hot, cold; /* its first and last temperature */
} stage;

enum { MOST_STAGES = 4 };

static const stage SPREAD = {snug_spread_begin, snug_spread_move, SNUG_RECTS_SPREAD_END,
                             SNUG_RECTS_SPREAD_HOT, SNUG_RECTS_SPREAD_COLD};
static const stage UNTANGLE = {snug_untangle_begin, snug_untangle_move, SNUG_RECTS_UNTANGLE_END, 1,
                               1};
static const stage SPREAD_UNTANGLED = {snug_spread_begin_untangled, snug_spread_move,
                                       SNUG_RECTS_SPREAD_END, SNUG_RECTS_UNTANGLED_HOT,
                                       SNUG_RECTS_SPREAD_COLD};
static const stage REPAIR = {snug_reorder_begin, snug_reorder_move, SNUG_RECTS_SEARCH_END,
                             SNUG_RECTS_REPAIR_HOT, SNUG_RECTS_REORDER_COLD};
static const stage REORDER = {snug_reorder_begin, snug_reorder_move, SNUG_RECTS_SEARCH_END,
                              SNUG_RECTS_REORDER_HOT, SNUG_RECTS_REORDER_COLD};
static const stage REORDER_INSIDE = {snug_reorder_begin, snug_reorder_move_inside,
                                     SNUG_RECTS_SEARCH_END, SNUG_RECTS_REORDER_HOT,
                                     SNUG_RECTS_REORDER_COLD};
static const stage EXCHANGE = {snug_slide_begin, snug_slide_exchange, SNUG_RECTS_SEARCH_END,
                               SNUG_RECTS_EXCHANGE_HOT, SNUG_RECTS_EXCHANGE_COLD};
static const stage SLIDE = {snug_slide_begin, snug_slide_move, 1, SNUG_RECTS_SLIDE_HOT,
                            SNUG_RECTS_SLIDE_COLD};

static const stage *const STAGES[SNUG_STRATEGY_COUNT][MOST_STAGES] = {
    [SNUG_BY_UNTANGLING] = {&UNTANGLE, &SPREAD_UNTANGLED, &REPAIR, &SLIDE},
    [SNUG_BY_SPREADING] = {&SPREAD, &REPAIR, &SLIDE},
    [SNUG_BY_REORDERING] = {&REORDER, &SLIDE},
    [SNUG_BY_EXCHANGING] = {&EXCHANGE, &SLIDE},
    [SNUG_BY_REORDERING_INSIDE] = {&REORDER_INSIDE, &SLIDE},
};

bool snug_rects_attempt_init(snug_rects_attempt *self, snug_arena *arena,
                             const snug_blocks *problem, const snug_objective *objective,
                             const snug_copies *start) {
  snug_stages *stages = &self->stages;
  size_t total = (size_t)problem->total;
  stages->packed = SNUG_NEW(arena, snug_rect_block, total);
  stages->near = SNUG_NEW(arena, int, total);
  stages->pair_weights = SNUG_NEW(arena, float, (size_t)problem->count *total);
  stages->overlaps = SNUG_NEW(arena, double, total);
  stages->pushers = SNUG_NEW(arena, int, total);
  stages->is_pusher = SNUG_NEW(arena, bool, total);
  return !arena->failed && snug_plan_init(&stages->plan, arena, problem, objective, start) &&
         snug_sequence_pair_init(&stages->pair, arena, problem) &&
         snug_untangle_init(&stages->untangling, arena, problem, start->count) &&
         snug_bands_init(&stages->bands, arena, problem->total);
}

/* Exchanges alone keep the places of the start, so those must be valid as blocks. They may not be,
 * since lengths are rounded and an obstacle is taken for its bounding box. */
static bool suits_exchanges(const snug_blocks *problem) {
  int with_twin = 0;
  for (int a = 0; a < problem->count; a++) {
    bool has_twin = false;
    for (int b = a + 1; b < problem->total; b++) {
      if (snug_blocks_overlap(&problem->start[a], &problem->start[b])) {
        return false;
      }
      has_twin |= b < problem->count && snug_slide_can_exchange(problem, problem->start, a, b);
    }
    with_twin += has_twin;
  }
  return 2 * with_twin >= problem->count && snug_blocks_excess(problem, problem->start) == 0;
}

bool snug_strategy_applies(snug_strategy strategy, const snug_blocks *problem,
                           const snug_objective *objective) {
  /* A user's function sees only valid layouts. */
  bool may_overlap = !objective->only_worker_0;
  switch (strategy) {
  case SNUG_BY_UNTANGLING:
    return may_overlap && snug_untangle_applies(objective);
  case SNUG_BY_SPREADING:
    return may_overlap;
  case SNUG_BY_EXCHANGING:
    return suits_exchanges(problem);
  case SNUG_BY_REORDERING_INSIDE:
    return !isinf(problem->limit[0]) && !isinf(problem->limit[1]);
  default:
    return true;
  }
}

void snug_rects_attempt_begin(snug_rects_attempt *self, snug_strategy strategy,
                              const snug_rect_block *blocks, double length) {
  snug_plan *plan = &self->stages.plan;
  self->strategy = strategy;
  self->stage = -1;
  self->stages.length = length;
  plan->best_score = SNUG_NO_SCORE;
  snug_plan_load(plan, blocks);
}

static void begin_next_stage(snug_rects_attempt *self) {
  snug_plan *plan = &self->stages.plan;
  const stage *next = STAGES[self->strategy][++self->stage];
  if (next == &SLIDE) {
    snug_plan_load(plan, plan->best);
  }
  next->begin(&self->stages);
  self->stages.moves = 0;
  self->probes = next == &UNTANGLE ? 0 : SNUG_RECTS_MOST_PROBES;
  plan->probed_change = plan->probed_moves = 0;
}

/* Sliding needs valid blocks. Until the attempt has found some, the stage before it goes on. */
static bool stage_is_over(const snug_rects_attempt *self, double progress) {
  const stage *const *stages = STAGES[self->strategy];
  if (self->stage < 0) {
    return true;
  }
  return progress > stages[self->stage]->end && stages[self->stage] != &SLIDE &&
         (stages[self->stage + 1] != &SLIDE || snug_plan_has_best(&self->stages.plan));
}

static bool is_probing(const snug_rects_attempt *self) {
  return self->probes > 0 && self->stages.plan.probed_moves < SNUG_RECTS_PROBES;
}

void snug_rects_attempt_advance(snug_rects_attempt *self, const snug_searcher *searcher,
                                double progress, double work) {
  snug_stages *stages = &self->stages;
  snug_plan *plan = &stages->plan;
  double work_limit = plan->work + work;
  if (stage_is_over(self, progress)) {
    begin_next_stage(self);
  }
  const stage *now = STAGES[self->strategy][self->stage];
  double begun = self->stage > 0 ? STAGES[self->strategy][self->stage - 1]->end : 0;
  stages->progress = snug_min(1, (progress - begun) / (now->end - begun));
  stages->typical_change = plan->probed_moves > 0 ? plan->probed_change / plan->probed_moves : 1;
  plan->temperature =
      plan->probed_moves > 0
          ? stages->typical_change * snug_plan_between(now->hot, now->cold, stages->progress)
          : 0;
  plan->probing = is_probing(self);
  while (plan->work < work_limit && plan->probing == is_probing(self)) {
    now->move(stages);
    self->probes -= plan->probing;
    /* A user's function may take any time, or fail. */
    if (plan->objective->only_worker_0 && !snug_searcher_continues(searcher)) {
      return;
    }
  }
}
