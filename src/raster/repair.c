/* The `repair` search is simulated annealing over valid layouts. A move takes the copies out of a
 * random hole and fills it again (see refill.c). A worse layout is sometimes accepted, but never
 * one that misses more of the required copies. A searcher that has not improved for long restarts
 * from an empty board.
 *
 * Each searcher keeps its current layout and its best. Between rounds the best of all is recorded.
 * A board belongs to a worker, so a searcher draws its layout on one at the start of each round. */
#include "raster/methods.h"
#include "raster/refill.h"
#include "search/rounds.h"

#include <string.h>

typedef struct searcher_state {
  snug_raster_layout current, trial, best;
  snug_quality best_since_restart;
  double fruitless_moves;
  uint64_t restarts;
} searcher_state;

typedef struct search {
  snug_raster_instance raster;
  snug_refiller *refillers[REPAIR_SEARCHERS]; /* one for each worker */
  snug_rounds rounds;
  double round_work;         /* of each searcher */
  snug_raster_layout layout; /* the best of all searchers */
  snug_best best;
} search;

/* Returns whether `layout` was better, and so has been copied. */
static bool keep_if_better(snug_raster_layout *best, const snug_raster_layout *layout) {
  if (!snug_quality_beats(layout->quality, best->quality)) {
    return false;
  }
  memcpy(best->placements, layout->placements, layout->count * sizeof *best->placements);
  best->count = layout->count;
  best->quality = layout->quality;
  return true;
}

static void try_move(snug_refiller *refiller, searcher_state *state) {
  snug_raster_layout current = state->current;
  snug_refill_hole(refiller, &current, &state->trial);
  double temperature = REPAIR_TEMPERATURE * -current.quality.cost / (double)current.count;
  snug_quality threshold = current.quality;
  threshold.cost -= temperature * snug_log(1 - snug_random_unit(&refiller->random));
  if (snug_quality_beats(state->trial.quality, threshold)) {
    state->current = state->trial;
    state->trial = current;
  } else {
    snug_refiller_redraw_changes(refiller, &current);
  }
}

static void step(snug_refiller *refiller, searcher_state *state, int number) {
  snug_raster_layout *current = &state->current;
  if (current->count == 0 || state->fruitless_moves > REPAIR_PATIENCE * (double)current->count) {
    snug_refill_board(refiller, state->restarts * REPAIR_SEARCHERS + (uint64_t)number, current);
    state->restarts++;
    state->best_since_restart = SNUG_NO_LAYOUT;
  } else {
    try_move(refiller, state);
  }
  state->fruitless_moves++;
  if (snug_quality_beats(current->quality, state->best_since_restart)) {
    state->best_since_restart = current->quality;
    state->fruitless_moves = 0;
  }
  keep_if_better(&state->best, current);
}

/* A fill that is cut short is worth little, so the very first may pass the effort. */
static double work_limit(const snug_rounds *rounds) {
  double share = rounds->run->work_left / rounds->count;
  return snug_max(REPAIR_LEAST_FILL_WORK,
                  rounds->round == 0 ? REPAIR_FIRST_OVERRUN * share : share);
}

/* Under an effort the first round has one searcher. Its work shows how many more can be paid for.
 */
static bool run_round(search *self) {
  snug_rounds *rounds = &self->rounds;
  double work_left = rounds->run->work_left;
  if (rounds->round == 0) {
    rounds->count = isinf(work_left) ? REPAIR_SEARCHERS : 1;
    self->round_work =
        snug_min(REPAIR_ROUND_WORK, work_left / REPAIR_SEARCHERS / REPAIR_LEAST_ROUNDS);
  } else if (rounds->round == 1) {
    rounds->count = (int)snug_min(REPAIR_SEARCHERS, 1 + work_left / rounds->work);
  }
  return snug_rounds_run(rounds);
}

static void search_round(const void *context, snug_searcher *searcher) {
  const search *self = context;
  searcher_state *state = searcher->state;
  snug_refiller *refiller = self->refillers[searcher->worker];
  double least_cost = snug_cost_of(SNUG_FILL, self->best.outcome->bound);
  refiller->random = searcher->random;
  refiller->scanner.work = 0;
  refiller->work_limit = work_limit(&self->rounds);
  snug_refiller_draw(refiller, &state->current);
  do {
    step(refiller, state, searcher->number);
  } while (refiller->scanner.work < self->round_work &&
           !snug_quality_reaches(state->best.quality, least_cost, SNUG_AT_BOUND) &&
           snug_searcher_continues(searcher));
  searcher->work = refiller->scanner.work;
  searcher->out_of_memory = refiller->out_of_memory;
}

static bool prepare(snug_run *run, search *self) {
  snug_arena *arena = &run->arena;
  const snug_raster_instance *raster = &self->raster;
  if (!snug_rounds_init(&self->rounds, run, arena, REPAIR_SEARCHERS, sizeof(searcher_state),
                        search_round, self)) {
    return false;
  }
  self->layout = snug_raster_layout_make(arena, raster, raster->capacity);
  for (int i = 0; i < REPAIR_SEARCHERS; i++) {
    searcher_state *state = self->rounds.searchers[i]->state;
    state->current = snug_raster_layout_make(arena, raster, raster->capacity);
    state->trial = snug_raster_layout_make(arena, raster, raster->capacity);
    state->best = snug_raster_layout_make(arena, raster, raster->capacity);
    self->refillers[i] = i < run->threads ? snug_refiller_new(run, raster, i) : NULL;
  }
  return !arena->failed;
}

bool snug_repair_solve(snug_run *run, const snug_instance *instance, double resolution,
                       snug_outcome *outcome) {
  search self = {
      .best = snug_best_make(run, SNUG_FILL, outcome, snug_raster_write_layout, &self.layout)};
  snug_raster_setup setup = {.grid = {.resolution = resolution}, .ring = true};
  if (!snug_raster_instance_build(run, instance, setup, &self.raster, outcome)) {
    return outcome->refusal != NULL;
  }
  if (!prepare(run, &self)) {
    return false;
  }
  /* There is nothing left to search for when no copy fits, or when all do. */
  do {
    if (!run_round(&self)) {
      return false;
    }
    for (int i = 0; i < self.rounds.count; i++) {
      const searcher_state *state = self.rounds.searchers[i]->state;
      if (keep_if_better(&self.layout, &state->best)) {
        snug_best_record(&self.best, self.layout.quality);
      }
    }
  } while (!snug_best_is_optimal(&self.best) && self.layout.count > 0 &&
           self.layout.count < self.raster.capacity && snug_run_continues(run, 0));
  snug_raster_end_run(run, &self.raster);
  return snug_best_finish(&self.best);
}
