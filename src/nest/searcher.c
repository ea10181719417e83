#include "nest/searcher.h"

#include "nest/export.h"

bool snug_nest_searcher_init(snug_run *run, snug_arena *arena, const snug_nest_instance *nest,
                             snug_nest_searcher *self) {
  self->nest = nest;
  self->filled = SNUG_NEW(arena, double, (size_t)snug_nest_most_bins(nest));
  return self->filled && snug_nest_workspace_init(run, arena, nest, &self->space) &&
         snug_separator_init(arena, &self->space, &self->separator) &&
         snug_nest_solution_init(arena, nest, &self->best) &&
         snug_layout_init(arena, (size_t)nest->copy_count, 0, &self->draft) &&
         snug_nest_layout_init(arena, nest, &self->current);
}

bool snug_nest_offer(snug_nest_searcher *self) {
  snug_quality quality = snug_nest_quality(self->nest, &self->space.layout);
  if (!snug_quality_beats(quality, self->best.quality) ||
      !snug_nest_export(&self->space, &self->draft, &self->out_of_memory)) {
    return false;
  }
  snug_nest_solution found = {self->space.layout, self->draft, quality};
  snug_nest_solution_copy(&self->best, &found);
  return true;
}
