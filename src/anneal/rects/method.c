/* Which strategy suits a problem is found by trial. The searchers make attempts side by side: first
 * short ones by every strategy that applies, then longer ones by the best two, and then the longest
 * by the best alone. An attempt has to be cold when its share of the budget is spent, so its
 * progress follows the effort, or the clock if that runs out sooner. */
#include "anneal/rects/method.h"

#include "anneal/rects/attempt.h"
#include "search/quality.h"
#include "search/rounds.h"

#include <string.h>

typedef struct rects_search {
  snug_run *run;
  const snug_objective *objective;
  snug_blocks problem;
  snug_rounds rounds;
  double progress, round_work; /* for each searcher, in the round at hand */

  /* The strategies that apply, best first, with the best score of each; untried ones lead. */
  snug_strategy strategies[SNUG_STRATEGY_COUNT];
  snug_score scores[SNUG_STRATEGY_COUNT];
  int strategy_count;

  snug_rect_block *best;
  snug_copies *layout, trial;
  snug_score *score;
  bool has_improved;
} rects_search;

/* Stands for the score of a strategy that has not been tried. */
static const snug_score UNTRIED = {0, -1};

static snug_rects_attempt *attempt_of(const rects_search *self, int searcher) {
  return self->rounds.searchers[searcher]->state;
}

static void search_round(const void *context, snug_searcher *searcher) {
  const rects_search *self = context;
  snug_rects_attempt *attempt = searcher->state;
  snug_plan *plan = &attempt->stages.plan;
  plan->random = searcher->random;
  snug_rects_attempt_advance(attempt, searcher, self->progress, self->round_work);
  searcher->work = plan->work;
  plan->work = 0;
}

static bool improves(snug_score one, snug_score other) {
  return snug_quality_beats((snug_quality){one.violation, one.cost},
                            (snug_quality){other.violation, other.cost});
}

/* Takes a plan's best blocks if they are the best so far, by a score that is worked out afresh. */
static void collect(rects_search *self, snug_plan *plan) {
  if (snug_run_stopped(self->run) == SNUG_STOP_ERROR || !improves(plan->best_score, *self->score)) {
    return;
  }
  for (int i = 0; i < self->problem.count; i++) {
    snug_blocks_write(&self->problem, i, &plan->best[i], &self->trial);
  }
  snug_copies_measure(&self->trial);
  plan->best_score = snug_objective_score(self->objective, &self->trial);
  if (improves(plan->best_score, *self->score)) {
    *self->score = plan->best_score;
    self->has_improved = true;
    memcpy(self->best, plan->best, (size_t)self->problem.total * sizeof *self->best);
    snug_copies_assign(self->layout, &self->trial);
    snug_report_scored(self->run, self->layout, *self->score);
  }
}

static void rank_strategy(rects_search *self, snug_strategy strategy, snug_score score) {
  snug_strategy *ranked = self->strategies;
  if (self->scores[strategy].violation < 0 || improves(score, self->scores[strategy])) {
    self->scores[strategy] = score;
  }
  for (int i = 1; i < self->strategy_count; i++) {
    for (int j = i; j > 0 && improves(self->scores[ranked[j]], self->scores[ranked[j - 1]]); j--) {
      snug_strategy better = ranked[j];
      ranked[j] = ranked[j - 1];
      ranked[j - 1] = better;
    }
  }
}

/* The work that each searcher can expect to do in a second. */
static double pace_of(const rects_search *self) {
  return SNUG_RECTS_WORK_A_SECOND * snug_min(1, (double)self->run->threads / self->rounds.count);
}

/* One attempt by each searcher, by the best `variety` strategies, within so much work and time.
 * Returns false if those were too little to finish. */
static bool run_attempts(rects_search *self, int variety, double work, double seconds) {
  snug_run *run = self->run;
  int searchers = self->rounds.count;
  double begun = snug_clock(), work_before = run->work_done;
  double length = snug_min(work / searchers, seconds * pace_of(self));
  for (int i = 0; i < searchers; i++) {
    snug_strategy strategy = self->strategies[i % variety % self->strategy_count];
    /* Spreading takes its room from the best layout. Other strategies could pass that layout off
     * as their own find. */
    snug_rects_attempt_begin(attempt_of(self, i), strategy,
                             snug_strategy_spreads(strategy) ? self->best : self->problem.start,
                             length);
  }
  self->round_work = snug_min(length / SNUG_RECTS_LEAST_ROUNDS, SNUG_RECTS_ROUND_WORK);
  bool is_hurried = length < SNUG_RECTS_HURRIED_WORK * self->problem.count;
  self->progress = 0;
  while (self->progress < (is_hurried ? SNUG_RECTS_HURRIED_END : 1) && snug_run_continues(run, 0)) {
    snug_rounds_run(&self->rounds);
    for (int i = 0; i < searchers; i++) {
      collect(self, &attempt_of(self, i)->stages.plan);
    }
    self->progress =
        snug_max((run->work_done - work_before) / work, (snug_clock() - begun) / seconds);
  }
  for (int i = 0; i < searchers; i++) {
    const snug_rects_attempt *attempt = attempt_of(self, i);
    rank_strategy(self, attempt->strategy, attempt->stages.plan.best_score);
  }
  return !is_hurried;
}

/* What is planned for an attempt, or all that is left if the rest would be of little use. */
static double allot(double planned, double left) {
  return left < SNUG_RECTS_LAST_STRETCH * planned ? left : planned;
}

/* No attempt is longer than a limit that starts low and grows, so that good layouts come early even
 * when the budget is vast. */
static void search(rects_search *self) {
  snug_run *run = self->run;
  double share =
      snug_untangle_applies(self->objective) ? SNUG_RECTS_SHARE_WITH_NETS : SNUG_RECTS_SHARE;
  int searchers = self->rounds.count, trials = (self->strategy_count + searchers - 1) / searchers;
  double all_work = share * run->work_left, all_seconds = share * (run->deadline - snug_clock());
  double last_work = run->work_done + all_work, deadline = snug_clock() + all_seconds;
  double least = SNUG_RECTS_LEAST_WORK * self->problem.count;
  double most = SNUG_RECTS_FIRST_WORK * self->problem.count;
  for (int number = 0;
       run->work_done < last_work && snug_clock() < deadline && snug_run_continues(run, 0);
       number++) {
    double part = number < trials    ? SNUG_RECTS_TRIAL_SHARE
                  : number == trials ? SNUG_RECTS_FINAL_SHARE
                                     : SNUG_RECTS_WINNER_SHARE;
    double work = snug_min(snug_max(part * all_work, least * searchers), most * searchers);
    double seconds = snug_max(part * all_seconds, least / pace_of(self));
    bool finished = run_attempts(self, number <= trials ? searchers : 1,
                                 allot(work, last_work - run->work_done),
                                 allot(seconds, snug_max(deadline - snug_clock(), SNUG_TINY)));
    most *= number + 1 < trials ? 1 : SNUG_RECTS_WORK_GROWTH;
    bool has_had_its_chance = last_work - run->work_done < (1 - SNUG_RECTS_PATIENCE) * all_work ||
                              deadline - snug_clock() < (1 - SNUG_RECTS_PATIENCE) * all_seconds;
    if (!finished || (has_had_its_chance && !self->has_improved)) {
      return;
    }
  }
}

static bool prepare(rects_search *self, snug_arena *arena, const snug_layout *start) {
  const snug_instance *instance = self->layout->instance;
  int searchers = self->objective->only_worker_0 ? 1 : SNUG_RECTS_SEARCHERS;
  if (!snug_copies_init(arena, instance, &self->trial)) {
    return false;
  }
  snug_copies_read(&self->trial, start);
  if (!snug_blocks_init(&self->problem, arena, instance, &self->trial) ||
      !snug_rounds_init(&self->rounds, self->run, arena, searchers, sizeof(snug_rects_attempt),
                        search_round, self)) {
    return false;
  }
  self->best = SNUG_NEW(arena, snug_rect_block, (size_t)self->problem.total);
  if (!self->best) {
    return false;
  }
  memcpy(self->best, self->problem.start, (size_t)self->problem.total * sizeof *self->best);
  for (int i = 0; i < searchers; i++) {
    if (!snug_rects_attempt_init(attempt_of(self, i), arena, &self->problem, self->objective,
                                 &self->trial)) {
      return false;
    }
  }
  for (int strategy = 0; strategy < SNUG_STRATEGY_COUNT; strategy++) {
    if (snug_strategy_applies((snug_strategy)strategy, &self->problem, self->objective)) {
      self->strategies[self->strategy_count++] = (snug_strategy)strategy;
      self->scores[strategy] = UNTRIED;
    }
  }
  return true;
}

bool snug_anneal_rects_suits(const snug_run *run, const snug_copies *start, size_t placed) {
  double work = snug_min(run->work_left, (run->deadline - snug_clock()) * SNUG_RECTS_WORK_A_SECOND);
  return work >= SNUG_RECTS_LEAST_PAIR_WORK * (double)placed * (double)placed &&
         snug_blocks_suit(start->instance, start);
}

bool snug_anneal_rects(snug_run *run, const snug_objective *objective, const snug_layout *start,
                       snug_copies *layout, snug_score *score) {
  snug_arena arena = snug_arena_make(run->arena.allocator);
  rects_search self = {.run = run, .objective = objective, .layout = layout, .score = score};
  bool prepared = prepare(&self, &arena, start);
  if (prepared) {
    search(&self);
  }
  snug_arena_release(&arena);
  return prepared;
}
