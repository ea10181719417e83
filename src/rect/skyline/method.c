/* Sorts the copies into a sequence, constructs a first layout from it, and then perturbs the
 * sequence. The search keeps only the best sequence and its height. The placements are constructed
 * again when someone asks for the layout. */
#include "rect/skyline/method.h"

#include "rect/bounds/lower_bounds.h"
#include "rect/box_cost.h"
#include "rect/skyline/perturb.h"
#include "search/bounds.h"

static snug_orientation *sequence_of(snug_arena *arena, const snug_rect_instance *rects,
                                     const uint32_t *order) {
  snug_orientation *sequence = SNUG_NEW(arena, snug_orientation, rects->copies);
  uint32_t rank = 0;
  for (int32_t i = 0; sequence && i < rects->instance->item_count; i++) {
    uint32_t kind = rects->item_orientations[order[i]] / 2;
    int32_t copies = kind == SNUG_NO_KIND ? 0 : rects->instance->items[order[i]].count;
    for (int32_t copy = 0; copy < copies; copy++) {
      sequence[rank++] = 2 * kind;
    }
  }
  return sequence;
}

/* What it takes to write the best layout. */
typedef struct layout_source {
  const snug_rect_instance *rects;
  const uint32_t *order;
  const snug_skyline_solution *solution;
  snug_constructor *constructor;
  snug_construction plan;
  int64_t *built_height; /* of the placements that the plan now holds */
} layout_source;

static bool write_layout(const void *source, snug_arena *arena, snug_layout *layout) {
  const layout_source *self = source;
  if (self->solution->height < *self->built_height) {
    snug_construction plan = self->plan;
    plan.run = NULL;
    *self->built_height = snug_construct(self->constructor, &plan).height;
  }
  layout->size = (snug_vec){self->rects->instance->containers[0].box.max.x,
                            snug_true_length(self->rects, self->solution->height)};
  return snug_rect_write_placements(arena, self->rects, self->order, self->plan.placements,
                                    self->rects->copies, layout);
}

bool snug_skyline_solve(snug_run *run, const snug_instance *instance, snug_skyline_options options,
                        snug_outcome *outcome) {
  snug_arena *arena = &run->arena;
  snug_rect_instance rects;
  snug_size_tables tables;
  snug_constructor constructor;
  if (!snug_list_misfits(arena, instance, outcome)) {
    return false;
  }
  /* On a million items each step takes a twentieth of a second, so the run may stop between them.
   */
  const uint32_t *order =
      snug_run_continues(run, 0) ? snug_order_items(arena, instance, options.order) : NULL;
  bool ready = order && snug_run_continues(run, 0) &&
               snug_rect_instance_build(arena, instance, &rects) && snug_run_continues(run, 0) &&
               snug_size_tables_build(arena, &rects, &tables) && snug_run_continues(run, 0) &&
               snug_constructor_init(arena, &tables, false, &constructor);
  if (!ready) {
    return snug_run_stopped(run) != SNUG_STOP_NONE;
  }
  snug_skyline_solution solution = {.sequence = sequence_of(arena, &rects, order)};
  snug_construction plan = {.sequence = solution.sequence,
                            .container = rects.containers[0],
                            .target = SNUG_UNBOUNDED,
                            .excess_limit = INFINITY,
                            .placements = SNUG_NEW(arena, snug_rect_placement, rects.copies),
                            .run = run};
  if (arena->failed) {
    return false;
  }
  int64_t least_height = snug_least_height(&rects, rects.space.width);
  outcome->bound = snug_true_box_bound(&rects, snug_true_length(&rects, least_height));

  double started = snug_clock();
  snug_built first = snug_construct(&constructor, &plan);
  snug_run_charge(run, first.work);
  if (!first.complete) {
    return true;
  }
  solution.height = first.height;
  run->deadline -= snug_clock() - started; /* This leaves time to construct the best again. */
  layout_source source = {&rects, order, &solution, &constructor, plan, &first.height};
  snug_best best = snug_best_make(run, instance->goal, outcome, write_layout, &source);
  best.tolerance = SNUG_ROUNDING;
  snug_best_record(&best, (snug_quality){.cost = snug_true_length(&rects, solution.height)});
  if (options.improve && solution.height > least_height &&
      !snug_skyline_improve(&best, &tables, least_height, &solution)) {
    return false;
  }
  return snug_run_stopped(run) == SNUG_STOP_ERROR || snug_best_finish(&best);
}
