#include "grid/methods.h"
#include "search/bounds.h"

bool snug_grid_finish(snug_arena *arena, const snug_lattice *lattice, const snug_chosen *chosen,
                      snug_outcome *outcome) {
  outcome->layout = (snug_layout){SNUG_NEW(arena, snug_placement, (size_t)chosen->count),
                                  .count = (size_t)chosen->count};
  outcome->found = outcome->layout.placements != NULL;
  for (int32_t i = 0; outcome->found && i < chosen->count; i++) {
    outcome->layout.placements[i] = snug_lattice_placement(lattice, chosen->sites[i], 0);
  }
  outcome->optimal = !lattice->site_values && snug_fill_reaches(chosen->value, outcome->bound);
  return outcome->found;
}

bool snug_grid_fill(snug_run *run, const snug_instance *instance, snug_lattice_options options,
                    snug_outcome *outcome) {
  snug_lattice lattice;
  if (!snug_bound_fill(&run->arena, instance, outcome) ||
      !snug_lattice_build(run, instance, 0, options, &lattice, &outcome->refusal)) {
    return false;
  }
  if (outcome->refusal || snug_run_stopped(run)) {
    return true;
  }
  double bound = options.value ? NAN : outcome->bound;
  snug_grid_search search = {&lattice, INFINITY, isnan(bound) ? INFINITY : bound,
                             true,     true,     .problem_bound = bound};
  if (!snug_search_grid(run, &run->arena, &search)) {
    return false;
  }
  outcome->grid_bound = search.bound;
  return snug_grid_finish(&run->arena, &lattice, &search.best, outcome);
}
