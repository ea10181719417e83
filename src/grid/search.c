/* Several searchers anneal on one grid, each on its own, and after every round the best of their
 * choices is kept. When a bound is wanted, the last searcher first works on the relaxation until
 * that has converged. The search ends early once its best meets a bound.
 *
 * The search's best shares its sites with the annealer that found it. That is safe, because an
 * annealer overwrites them only with a better choice, which is taken over as the round ends. */
#include "grid/search.h"

#include "grid/annealer.h"
#include "grid/relaxation.h"
#include "grid/tuning.h"

typedef struct round_plan {
  snug_grid_relaxation *relaxation;
  double work;   /* of each searcher */
  double enough; /* a value that no choice beats */
} round_plan;

static void search_step(const void *context, snug_searcher *searcher) {
  const round_plan *plan = context;
  if (searcher->number == GRID_SEARCHERS - 1 && !plan->relaxation->converged) {
    searcher->work = snug_grid_relax(plan->relaxation, searcher, plan->work);
  } else {
    searcher->work = snug_grid_anneal(searcher->state, plan->work, plan->enough);
  }
}

static double value_of_all_copies(const snug_circle_grid *grid) {
  double value = 0;
  for (int kind = 0; kind < grid->kinds; kind++) {
    value += grid->most[kind] * grid->values[kind];
  }
  return value;
}

/* Where all values are whole numbers, so is their sum, and the bound can be rounded down. */
static bool meets_bound(const snug_grid_choice *choice, double bound) {
  const snug_circle_grid *grid = choice->grid;
  bool whole = !grid->site_values;
  for (int kind = 0; kind < grid->kinds; kind++) {
    whole &= grid->values[kind] == floor(grid->values[kind]);
  }
  return whole ? snug_quality_reaches(choice->quality, -floor(bound), 0)
               : snug_quality_reaches(choice->quality, -bound, SNUG_AT_DUAL_BOUND);
}

static void keep_if_best(snug_grid_search *search, const snug_grid_annealer *annealer) {
  if (snug_quality_beats(annealer->best.quality, search->best.quality)) {
    search->best = annealer->best;
    if (search->overall) {
      snug_best_record(search->overall, search->best.quality);
    }
  }
}

bool snug_grid_search_run(snug_run *run, snug_arena *arena, snug_grid_search *search) {
  double all = value_of_all_copies(search->grid);
  snug_grid_relaxation relaxation = {.bound = INFINITY, .converged = true};
  double allowed =
      snug_min(search->work, snug_max(GRID_FIRST_BIN_WORK, run->work_left / GRID_LEAST_ROUNDS));
  round_plan plan = {&relaxation, snug_min(GRID_ROUND_WORK, allowed / GRID_SEARCHERS), all};
  snug_rounds rounds;
  /* The first pass for "bins" goes on when the effort is spent, but as cheaply as it can. */
  int searchers = run->work_left > 0 || search->overall ? GRID_SEARCHERS : 1;
  if (!snug_rounds_init(&rounds, run, arena, searchers, sizeof(snug_grid_annealer), search_step,
                        &plan)) {
    return false;
  }
  rounds.seed += search->number;
  for (int i = 0; i < searchers; i++) {
    snug_grid_annealer_init(arena, search->grid, rounds.searchers[i]);
  }
  if (search->overall) {
    plan.enough = fmin(all, search->overall->outcome->bound); /* fmin ignores a NaN */
    snug_grid_relaxation_init(arena, search->grid, &relaxation);
  }
  search->best = (snug_grid_choice){search->grid, .quality = SNUG_NO_LAYOUT};
  double spent = 0;
  bool finished;
  do {
    if (arena->failed || !snug_rounds_run(&rounds)) {
      return false;
    }
    spent += rounds.work;
    for (int i = 0; i < searchers; i++) {
      keep_if_best(search, rounds.searchers[i]->state);
    }
    finished =
        all == 0 || snug_quality_reaches(search->best.quality, -plan.enough, SNUG_AT_BOUND) ||
        (relaxation.converged && meets_bound(&search->best, snug_min(all, relaxation.bound)));
  } while (!finished && spent < search->work && snug_run_continues(run, 0));
  if (search->overall) {
    search->overall->outcome->grid_bound = snug_min(all, relaxation.bound);
  }
  return true;
}
