/* The top of `nest`. A few searchers (searcher.h) each make attempts at a better layout. After each
 * round the best layout of all is kept, and searchers that lag go on from it. The search runs at
 * rising levels of detail, since rough colliders are faster and fine ones pack tighter. Each level
 * has new colliders and searchers, and takes over the best layout. A collider always holds its true
 * shape, so that layout is valid whenever the run stops.
 *
 * A search that resumes skips the roughest level, whose colliders overlap all over a tight layout,
 * and begins with smaller steps. */
#include "nest/method.h"

#include "nest/searcher.h"
#include "search/best.h"
#include "search/bounds.h"
#include "search/rounds.h"

typedef struct search {
  snug_run *run;
  snug_nest_instance nest;
  bool has_open_size, resumes;
  snug_nest_strategy strategy;
  snug_nest_solution solution; /* the best layout of all */
  snug_best best;
  snug_rounds rounds;
  double started;     /* on snug_clock */
  double round_steps; /* for each searcher */
  double shrink;      /* the searchers', carried from one level to the next */
  uint64_t streams;   /* of random numbers, handed out so far; a searcher keeps its own */
} search;

static snug_nest_searcher *searcher_at(const search *self, int number) {
  return self->rounds.searchers[number]->state;
}

static double share_spent(const search *self) {
  const snug_run *run = self->run;
  return snug_max(run->work_done / (run->work_done + run->work_left),
                  (snug_clock() - self->started) / (run->deadline - self->started));
}

static bool write_best(const void *source, snug_arena *arena, snug_layout *layout) {
  const search *self = source;
  snug_layout best = self->solution.exported;
  best.bins = self->solution.layout.bins;
  best.bin_count = (size_t)self->solution.layout.bin_count;
  if (self->has_open_size && best.count > 0) {
    best.size = self->solution.layout.size;
  }
  return snug_write_layout(&best, arena, layout);
}

/* Returns the work that the searcher has done since the last call. */
static double take_work(snug_nest_searcher *searcher) {
  double work = NEST_WORK_PER_STEP * searcher->space.steps;
  searcher->space.steps = searcher->space.polled_at = 0;
  return work;
}

/* Settling many copies can outlast any round, so the effort limits each of `sharers` searchers. */
static double most_steps(const snug_run *run, int sharers) {
  double overrun = snug_max(NEST_LEAST_OVERRUN, NEST_OVERRUN * (run->work_done + run->work_left));
  return (run->work_left + overrun) / sharers / NEST_WORK_PER_STEP;
}

/* The whole budget in work, of which a unit is about a nanosecond. */
static double budget_of(const search *self) {
  const snug_run *run = self->run;
  return snug_min(run->work_done + run->work_left, 1e9 * (run->deadline - self->started));
}

/* An effort must give one layout, so its rounds are counted in steps. Otherwise they go by the
 * clock, so that no thread waits for another. */
static bool is_round_over(const search *self, const snug_nest_searcher *searcher, double began) {
  return isinf(self->run->work_left)
             ? 1e9 * (snug_clock() - began) >= self->round_steps * NEST_WORK_PER_STEP
             : searcher->space.steps >= self->round_steps;
}

/* One searcher's share of a round. An attempt may go on in the next round. */
static void make_attempts(const void *context, snug_searcher *turn) {
  const search *self = context;
  snug_nest_searcher *searcher = turn->state;
  searcher->space.worker = turn->worker;
  searcher->space.most_steps = most_steps(self->run, self->rounds.count);
  double began = snug_clock();
  while (!is_round_over(self, searcher, began) && !searcher->finished && !searcher->out_of_memory &&
         !snug_quality_reaches(searcher->best.quality, searcher->bound, self->best.tolerance) &&
         snug_nest_continues(&searcher->space)) {
    if (!searcher->attempting) {
      searcher->attempting = self->strategy.begin_attempt(searcher);
      searcher->finished = !searcher->attempting;
      continue;
    }
    snug_separator_status status = snug_separator_step(&searcher->separator);
    if (status != SNUG_SEPARATING) {
      searcher->attempting = false;
      self->strategy.end_attempt(searcher, status == SNUG_SEPARATED);
    }
  }
  /* What was given up halfway cannot be taken up again. */
  searcher->attempting &= searcher->space.steps <= searcher->space.most_steps;
  turn->work = take_work(searcher);
  turn->out_of_memory = searcher->out_of_memory;
}

static void restart_from_best(search *self, snug_nest_searcher *searcher) {
  snug_nest_solution_copy(&searcher->best, &self->solution);
  searcher->attempting = false;
  self->strategy.restart(searcher);
}

/* A searcher whose open size is only a little behind keeps its layout, which may lead further. */
static bool lags(const search *self, const snug_nest_searcher *searcher) {
  snug_quality best = self->best.quality, own = searcher->best.quality;
  return snug_quality_beats(best, own) &&
         (!self->has_open_size || snug_nest_is_late(searcher) || own.missing > 0 ||
          best.cost < own.cost * (1 - NEST_LAG));
}

static void share_best(search *self) {
  for (int i = 0; i < self->rounds.count; i++) {
    const snug_nest_solution *found = &searcher_at(self, i)->best;
    if (snug_quality_beats(found->quality, self->best.quality)) {
      snug_nest_solution_copy(&self->solution, found);
      snug_best_record(&self->best, found->quality);
    }
  }
  for (int i = 0; i < self->rounds.count; i++) {
    if (lags(self, searcher_at(self, i))) {
      restart_from_best(self, searcher_at(self, i));
    }
  }
}

/* This and the functions below return false when out of memory. */
static bool make_searchers(search *self, snug_arena *arena) {
  snug_run *run = self->run;
  /* An effort must give one layout on any number of threads. */
  int count =
      isinf(run->work_left) ? (int)snug_min(run->threads, SNUG_MOST_SEARCHERS) : NEST_SEARCHERS;
  if (!snug_rounds_init(&self->rounds, run, arena, count, sizeof(snug_nest_searcher), make_attempts,
                        self)) {
    return false;
  }
  for (int i = 0; i < count; i++) {
    snug_nest_searcher *searcher = searcher_at(self, i);
    if (!snug_nest_searcher_init(run, arena, &self->nest, searcher)) {
      return false;
    }
    searcher->space.random = snug_random_stream(run->seed, self->streams++);
    searcher->bound = snug_cost_of(self->best.goal, self->best.outcome->bound);
    /* The start may need small steps or large ones, so the searchers try both. */
    bool is_wary = self->resumes && i % 2 == 1;
    searcher->shrink = is_wary ? snug_min(self->shrink, NEST_LEAST_SHRINK) : self->shrink;
    searcher->resumes = self->resumes;
    restart_from_best(self, searcher);
  }
  return true;
}

/* Runs rounds until this share of the budget is spent. */
static bool search_until(search *self, double share) {
  snug_run *run = self->run;
  bool finished = false;
  while (!finished && !snug_best_is_optimal(&self->best) && snug_run_continues(run, 0) &&
         share_spent(self) < share) {
    self->round_steps =
        snug_max(NEST_LEAST_ROUND, snug_min(NEST_MOST_ROUND, budget_of(self) / NEST_LEAST_ROUNDS));
    for (int i = 0; i < self->rounds.count; i++) {
      searcher_at(self, i)->spent = share_spent(self);
    }
    if (!snug_rounds_run(&self->rounds)) {
      return false;
    }
    share_best(self);
    finished = true;
    for (int i = 0; i < self->rounds.count; i++) {
      finished &= searcher_at(self, i)->finished;
    }
  }
  self->shrink = searcher_at(self, 0)->shrink;
  return true;
}

static bool polish(search *self) {
  snug_nest_searcher *searcher = searcher_at(self, 0);
  restart_from_best(self, searcher);
  searcher->space.worker = 0;
  searcher->space.most_steps = most_steps(self->run, 1);
  snug_nest_polish(searcher);
  snug_run_charge(self->run, take_work(searcher));
  share_best(self);
  return !searcher->out_of_memory;
}

/* `arena` holds one level's colliders and searchers at a time. */
static bool search_levels(search *self, snug_arena *arena) {
  int last = NEST_LEVEL_COUNT - 1, level = self->resumes ? NEST_RESUMED_LEVEL : 0;
  while (true) {
    snug_arena_release(arena);
    bool done = snug_nest_make_colliders(self->run, arena, NEST_LEVELS[level].detail, &self->nest);
    if (!done || !snug_run_continues(self->run, 0)) {
      return done;
    }
    if (level > 0 && self->nest.quads > NEST_MOST_QUADS) {
      /* This level would be too slow, so the one before is made again and lasts to the end. */
      level--;
      last = level;
      continue;
    }
    double most_work = snug_min(NEST_MOST_SHADOW_WORK, NEST_SHADOW_SHARE * budget_of(self));
    done = snug_nest_make_shadows(self->run, arena, most_work, &self->nest);
    if (!done || !snug_run_continues(self->run, 0)) {
      return done;
    }
    double until = level < last ? NEST_LEVELS[level].until : NEST_POLISH_AT;
    if (!make_searchers(self, arena) || !search_until(self, until)) {
      return false;
    }
    if (level == last || snug_best_is_optimal(&self->best)) {
      return (!self->has_open_size || polish(self)) && search_until(self, INFINITY);
    }
    level++;
  }
}

bool snug_nest_solve(snug_run *run, const snug_instance *instance, snug_nest_options options,
                     snug_outcome *outcome) {
  search self = {.run = run, .started = snug_clock(), .resumes = options.resumes};
  self.shrink = options.resumes ? NEST_RESUMED_SHRINK : NEST_FIRST_SHRINK;
  const snug_layout *start = options.start;
  snug_layout given = start ? *start : (snug_layout){.count = 0};
  if (!snug_bound_by_area(&run->arena, instance, outcome) ||
      !snug_nest_instance_init(&run->arena, instance, given, outcome, &self.nest)) {
    return false;
  }
  if (instance->align > 0 && !(self.nest.whole_cells && instance->align == 1)) {
    outcome->refusal = "keeps only an `align` of 1, for masks on whole cells";
  }
  if (outcome->refusal) {
    return true;
  }
  if (!snug_nest_solution_init(&run->arena, &self.nest, &self.solution)) {
    return false;
  }
  if (start || self.nest.copy_count == 0) {
    snug_nest_import(&self.nest, &given, &self.solution);
  }
  self.has_open_size = instance->goal != SNUG_FILL && instance->goal != SNUG_BINS;
  self.strategy = self.has_open_size ? SNUG_NEST_OPEN_SIZE : SNUG_NEST_FILL_AND_BINS;
  self.best = snug_best_make(run, instance->goal, outcome, write_best, &self);
  self.best.tolerance = SNUG_NEST_AT_BOUND;
  self.best.quality = self.solution.quality; /* the start is no news, so it is not reported */
  snug_arena arena = snug_arena_make(run->arena.allocator);
  bool done =
      (self.nest.copy_count == 0 || search_levels(&self, &arena)) && snug_best_finish(&self.best);
  snug_arena_release(&arena);
  /* An item for which no angle was found is left out without proof, and the bound counts it. */
  for (int32_t i = 0; instance->goal != SNUG_FILL && i < instance->item_count; i++) {
    outcome->optimal &= self.nest.kinds[i].copy_count > 0 || snug_is_misfit(outcome, i);
  }
  return done;
}
