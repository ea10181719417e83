/* The goal "fill" is a single search on the container's grid, for as long as the run allows. */
#include "grid/methods.h"
#include "grid/search.h"
#include "search/bounds.h"

bool snug_grid_prepare_fill(snug_run *run, const snug_instance *instance, snug_grid_options options,
                            snug_circle_grid *grid, snug_outcome *outcome) {
  if (!snug_bound_fill(&run->arena, instance, outcome)) {
    return false;
  }
  if (options.value) {
    outcome->bound = NAN; /* It was worked out from the items' own values. */
  }
  return snug_grid_build(run, instance, 0, options, grid, &outcome->refusal);
}

bool snug_grid_fill(snug_run *run, const snug_instance *instance, snug_grid_options options,
                    snug_outcome *outcome) {
  snug_circle_grid grid;
  if (!snug_grid_prepare_fill(run, instance, options, &grid, outcome)) {
    return false;
  }
  if (outcome->refusal || snug_run_stopped(run)) {
    return true;
  }
  snug_grid_search search = {&grid, .work = INFINITY};
  snug_best best = snug_best_make(run, SNUG_FILL, outcome, snug_grid_choice_write, &search.best);
  search.overall = &best;
  return snug_grid_search_run(run, &run->arena, &search) && snug_best_finish(&best);
}
