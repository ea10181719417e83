#include "rect/skyline_method.h"

#include "geom/fill_bound.h"
#include "geom/tolerance.h"
#include "rect/bounds.h"
#include "rect/enclosure.h"
#include "rect/improve.h"

static snug_face *sequence_of(snug_arena *arena, const snug_kinds *set, const uint32_t *order) {
  snug_face *sequence = SNUG_NEW(arena, snug_face, set->copies);
  uint32_t rank = 0;
  for (int32_t i = 0; sequence && i < set->instance->item_count; i++) {
    uint32_t kind = set->item_faces[order[i]] / 2;
    int32_t copies = kind == SNUG_NO_KIND ? 0 : set->instance->items[order[i]].count;
    for (int32_t copy = 0; copy < copies; copy++) {
      sequence[rank++] = 2 * kind;
    }
  }
  return sequence;
}

typedef struct builder {
  const snug_kinds *set;
  const uint32_t *order;
  const snug_improvement *best;
  snug_constructor *constructor;
  snug_construction plan;
  int64_t *built_height; /* of the plan's spots */
} builder;

/* The search keeps sequences only, so its best must be built once more. */
static bool sketch(const void *source, snug_arena *arena, snug_outcome *outcome) {
  const builder *self = source;
  if (self->best->height < *self->built_height) {
    snug_construction plan = self->plan;
    plan.run = NULL;
    *self->built_height = snug_construct(self->constructor, &plan).height;
  }
  outcome->size = (snug_vec){self->set->instance->containers[0].box.max.x,
                             snug_kinds_length(self->set, self->best->height)};
  return snug_kinds_layout(arena, self->set, self->order, self->plan.spots, self->set->copies,
                           &outcome->layout);
}

bool snug_skyline_solve(snug_run *run, const snug_instance *instance, snug_skyline_options options,
                        snug_outcome *outcome) {
  snug_arena *arena = &run->arena;
  snug_kinds set;
  snug_face_tables tables;
  snug_constructor constructor;
  if (!snug_list_misfits(arena, instance, outcome)) {
    return false;
  }
  /* On a million items, each of these steps takes a twentieth of a second. */
  const uint32_t *order = NULL;
  if (!(snug_run_continues(run, 0) && (order = snug_order_items(arena, instance, options.order)) &&
        snug_run_continues(run, 0) && snug_kinds_build(arena, instance, &set) &&
        snug_run_continues(run, 0) && snug_face_tables_build(arena, &set, &tables) &&
        snug_run_continues(run, 0) && snug_constructor_init(arena, &tables, false, &constructor))) {
    return snug_run_stopped(run) != SNUG_STOP_NONE;
  }
  snug_improvement best = {.tables = &tables,
                           .sequence = sequence_of(arena, &set, order),
                           .least = snug_least_height(&set, set.space.width)};
  snug_construction plan = {.sequence = best.sequence,
                            .space = set.spaces[0],
                            .target = SNUG_UNBOUNDED,
                            .excess_limit = INFINITY,
                            .spots = SNUG_NEW(arena, snug_spot, set.copies),
                            .run = run};
  if (arena->failed) {
    return false;
  }
  outcome->bound = best.bound = snug_enclosure_bound(&set, snug_kinds_length(&set, best.least));

  double started = snug_clock();
  snug_built first = snug_construct(&constructor, &plan);
  if (!first.complete) {
    return true;
  }
  best.height = first.height;
  run->deadline -= snug_clock() - started; /* for building the best again */
  builder source = {&set, order, &best, &constructor, plan, &first.height};
  best.sketch = sketch;
  best.source = &source;
  snug_run_report(run, snug_kinds_length(&set, best.height), best.bound, sketch, &source);
  if (options.improve && best.height > best.least && !snug_improve(run, &best)) {
    return false;
  }
  outcome->found = true;
  outcome->optimal = snug_kinds_length(&set, best.height) <= best.bound * (1 + SNUG_ROUNDING);
  return snug_run_stopped(run) == SNUG_STOP_ERROR || sketch(&source, arena, outcome);
}
