#include "rect/decoder/placer.h"

#include "rect/decoder/few_best_fit.h"

bool snug_rect_placer_init(snug_arena *arena, const snug_rect_instance *rects, snug_rect_rule rule,
                           bool with_ceiling, snug_rect_placer *self) {
  *self = (snug_rect_placer){.sequence = SNUG_NEW(arena, snug_orientation, rects->copies),
                             .placements = SNUG_NEW(arena, snug_rect_placement, rects->copies),
                             .rule = rule,
                             .rects = *rects};
  if (rule == SNUG_BOTTOM_LEFT) {
    self->steps = SNUG_NEW(arena, snug_step, 2 * (size_t)rects->copies + 2);
    return !arena->failed;
  }
  return !arena->failed && snug_size_tables_build(arena, &self->rects, &self->tables) &&
         snug_constructor_init(arena, &self->tables, with_ceiling, &self->constructor);
}

static snug_built construct(snug_rect_placer *self, const snug_construction *plan) {
  if (self->rule == SNUG_BOTTOM_LEFT) {
    return snug_place_bottom_left(&self->rects, plan, self->steps);
  }
  if (snug_suits_few_best_fit(&self->rects, &plan->container)) {
    return snug_place_few_best_fit(&self->rects, plan, &self->constructor.skyline);
  }
  return snug_construct(&self->constructor, plan);
}

double snug_rect_place(snug_rect_placer *self, uint32_t count, snug_rect_container container,
                       snug_run *run, int worker) {
  snug_construction plan = {.sequence = self->sequence,
                            .container = container,
                            .target = SNUG_UNBOUNDED,
                            .excess_limit = INFINITY,
                            .placements = self->placements,
                            .run = run,
                            .worker = worker};
  self->rects.copies = count;
  snug_built built = construct(self, &plan);
  self->placed = built.placed;
  return built.work;
}
