#include "rect/skyline/method.h"

#include "geom/tolerance.h"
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

typedef struct builder {
  const snug_rect_instance *rects;
  const uint32_t *order;
  const snug_improvement *best;
  snug_constructor *constructor;
  snug_construction plan;
  int64_t *built_height; /* of the plan's placements */
} builder;

/* The search keeps sequences only, so its best must be built once more. */
static bool write_layout(const void *source, snug_arena *arena, snug_layout *layout) {
  const builder *self = source;
  if (self->best->height < *self->built_height) {
    snug_construction plan = self->plan;
    plan.run = NULL;
    *self->built_height = snug_construct(self->constructor, &plan).height;
  }
  layout->size = (snug_vec){self->rects->instance->containers[0].box.max.x,
                            snug_true_length(self->rects, self->best->height)};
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
  /* On a million items, each of these steps takes a twentieth of a second. */
  const uint32_t *order = NULL;
  if (!(snug_run_continues(run, 0) && (order = snug_order_items(arena, instance, options.order)) &&
        snug_run_continues(run, 0) && snug_rect_instance_build(arena, instance, &rects) &&
        snug_run_continues(run, 0) && snug_size_tables_build(arena, &rects, &tables) &&
        snug_run_continues(run, 0) && snug_constructor_init(arena, &tables, false, &constructor))) {
    return snug_run_stopped(run) != SNUG_STOP_NONE;
  }
  snug_improvement best = {.tables = &tables,
                           .sequence = sequence_of(arena, &rects, order),
                           .least = snug_least_height(&rects, rects.space.width)};
  snug_construction plan = {.sequence = best.sequence,
                            .container = rects.containers[0],
                            .target = SNUG_UNBOUNDED,
                            .excess_limit = INFINITY,
                            .placements = SNUG_NEW(arena, snug_rect_placement, rects.copies),
                            .run = run};
  if (arena->failed) {
    return false;
  }
  outcome->bound = best.bound = snug_true_box_bound(&rects, snug_true_length(&rects, best.least));

  double started = snug_clock();
  snug_built first = snug_construct(&constructor, &plan);
  if (!first.complete) {
    return true;
  }
  best.height = first.height;
  run->deadline -= snug_clock() - started; /* for building the best again */
  builder source = {&rects, order, &best, &constructor, plan, &first.height};
  best.write_layout = write_layout;
  best.source = &source;
  snug_run_report(run, snug_true_length(&rects, best.height), best.bound, write_layout, &source);
  if (options.improve && best.height > best.least && !snug_improve(run, &best)) {
    return false;
  }
  outcome->found = true;
  outcome->optimal = snug_true_length(&rects, best.height) <= best.bound * (1 + SNUG_ROUNDING);
  return snug_run_stopped(run) == SNUG_STOP_ERROR || write_layout(&source, arena, &outcome->layout);
}
