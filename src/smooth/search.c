/* The search of `smooth`, for every goal. A few searchers each make one start after another in a
 * world of their own, by the steps of the goal's driver, and each keeps the best layout that it has
 * found. After each round the best of those is reported. The search ends when that layout meets the
 * bound, when the allowed starts are used up, or when the run stops. */
#include "smooth/search.h"

#include "search/bounds.h"
#include "search/rounds.h"

/* The allowed starts are dealt to the searchers in turn. */
static bool has_finished(const snug_smooth_searcher *self) {
  double next_start = self->starts * self->search->searcher_count + self->number;
  return !self->in_start && next_start >= self->search->options.starts;
}

static void run_searcher(const void *context, snug_searcher *searcher) {
  const snug_smooth_search *search = context;
  snug_smooth_searcher *self = searcher->state;
  snug_smooth_world *world = &self->world;
  world->worker = searcher->worker;
  world->random = searcher->random;
  world->work = 0;
  /* One relaxation of many bodies can outlast a round, so only the searcher's share of the effort
   * cuts it short. The first round leaves some of that for hardening what it has relaxed. */
  double share = world->run->work_left / search->searcher_count;
  share *= self->starts == 0 && search->driver == &snug_smooth_open_size ? SMOOTH_FIRST_SHARE : 1;
  world->work_limit = snug_max(share, SMOOTH_LONGEST_STEP * search->round_work);
  while (world->work < search->round_work && !has_finished(self) && snug_smooth_continues(world)) {
    search->driver->step(self);
  }
  searcher->work = world->work;
  searcher->out_of_memory = world->out_of_memory;
}

static bool run_rounds(snug_smooth_search *self, snug_rounds *rounds) {
  const snug_smooth_searcher *leader = rounds->searchers[0]->state;
  self->best.source = &leader->layout;
  self->best.quality = leader->quality;
  double least_cost = snug_cost_of(self->instance->goal, self->best.outcome->bound);
  bool finished = false;
  while (!finished && snug_run_continues(rounds->run, 0)) {
    if (!snug_rounds_run(rounds)) {
      return false;
    }
    finished = true;
    for (int i = 0; i < rounds->count; i++) {
      const snug_smooth_searcher *searcher = rounds->searchers[i]->state;
      if (snug_quality_beats(searcher->quality, leader->quality)) {
        leader = searcher;
      }
      finished &= has_finished(searcher);
    }
    self->best.source = &leader->layout;
    if (snug_quality_beats(leader->quality, self->best.quality)) {
      snug_best_record(&self->best, leader->quality);
    }
    finished |= snug_quality_reaches(self->best.quality, least_cost, self->driver->tolerance);
  }
  return snug_best_finish(&self->best);
}

/* An effort that cannot pay for a start by every searcher goes to fewer of them. */
static void plan_rounds(snug_smooth_search *self, double work, int bodies) {
  double affordable = work / (SMOOTH_START_WORK_PER_BODY * bodies);
  self->searcher_count = (int)snug_max(1, snug_min(SMOOTH_SEARCHERS, affordable));
  self->round_work = snug_min(SMOOTH_ROUND_WORK, work / self->searcher_count / SMOOTH_LEAST_ROUNDS);
  self->round_work = snug_max(SMOOTH_LEAST_ROUND_WORK, self->round_work);
}

/* `capacity` is the most copies that a layout can hold. */
static bool run_search(snug_smooth_search *self, snug_run *run, int capacity) {
  snug_arena *arena = &run->arena;
  snug_smooth_instance scaled;
  snug_rounds rounds;
  plan_rounds(self, run->work_left, capacity);
  if (!snug_smooth_scale(arena, self->instance, &scaled) ||
      !snug_rounds_init(&rounds, run, arena, self->searcher_count, self->driver->state_size,
                        run_searcher, self)) {
    return false;
  }
  for (int i = 0; i < rounds.count; i++) {
    snug_smooth_searcher *searcher = rounds.searchers[i]->state;
    *searcher = (snug_smooth_searcher){.search = self, .number = i, .quality = SNUG_NO_LAYOUT};
    if (!snug_smooth_world_init(run, &scaled, capacity, &searcher->world) ||
        !snug_layout_init(arena, (size_t)capacity, (size_t)capacity, &searcher->layout)) {
      return false;
    }
    searcher->current = snug_smooth_new_state(&searcher->world);
    self->driver->init(searcher);
  }
  return !arena->failed && run_rounds(self, &rounds);
}

bool snug_smooth_solve(snug_run *run, const snug_instance *instance, snug_smooth_options options,
                       snug_outcome *outcome) {
  bool fills = instance->goal == SNUG_FILL;
  double copies = 0;
  for (int32_t i = 0; i < instance->item_count; i++) {
    copies += instance->items[i].count;
  }
  if ((!fills && copies > SMOOTH_MOST_BODIES) || instance->cluster_count > SMOOTH_MOST_CLUSTERS) {
    outcome->refusal = "takes at most 20000 copies, in at most 100 clusters";
    return true;
  }
  if (!snug_bound_by_area(&run->arena, instance, outcome)) {
    return false;
  }
  snug_smooth_search self = {instance, &snug_smooth_open_size, .options = options};
  self.best = snug_best_make(run, instance->goal, outcome, snug_write_layout, NULL);
  double may_fit = 0;
  for (int32_t i = 0; i < instance->item_count; i++) {
    const snug_item *item = &instance->items[i];
    if (!snug_is_misfit(outcome, i)) {
      double by_area = floor(instance->containers->area / snug_shape_area(&item->shape));
      may_fit += fills ? snug_min(item->count, by_area) : item->count;
      self.required += (size_t)(fills ? item->min_count : item->count);
    }
  }
  if (may_fit == 0) {
    outcome->found = outcome->optimal = true;
    return snug_layout_init(&run->arena, 0, 0, &outcome->layout);
  }
  if (fills || instance->goal == SNUG_BINS) {
    self.driver = &snug_smooth_fill_and_bins;
    copies = snug_min(may_fit, SMOOTH_MOST_BODIES);
  }
  return run_search(&self, run, (int)copies);
}
