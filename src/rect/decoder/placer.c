#include "rect/decoder/placer.h"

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
  snug_built built = self->rule == SNUG_BOTTOM_LEFT
                         ? snug_place_bottom_left(&self->rects, &plan, self->steps)
                         : snug_construct(&self->constructor, &plan);
  self->placed = built.placed;
  return built.work;
}
