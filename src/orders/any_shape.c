/* A request becomes an instance of its own, with the goal "fill", one container and the items that
 * are wanted. Each stage gets a run of its own too, which ends when the searcher's does. */
#include "orders/any_shape.h"

#include "base/team.h"
#include "search/layout.h"

typedef struct source {
  const snug_instance *instance;
  const snug_fill_stage *stages;
  const double *areas;
} source;

static bool searcher_continues(void *context, double objective, double bound, double score_cost) {
  (void)objective;
  (void)bound;
  (void)score_cost;
  return snug_searcher_continues(context);
}

/* Sets `kinds` to the kind of each of the new instance's items. */
static snug_instance pose(const source *self, const snug_sheet_request *request, snug_item *items,
                          int32_t *kinds) {
  snug_instance one = *self->instance;
  one.goal = SNUG_FILL;
  one.containers += request->container;
  one.container_count = 1;
  one.items = items;
  one.item_count = 0;
  for (int32_t kind = 0; kind < self->instance->item_count; kind++) {
    double count = snug_min(request->demand[kind], floor(one.containers->area / self->areas[kind]));
    if (count > 0) {
      snug_item *item = &items[one.item_count];
      *item = self->instance->items[kind];
      item->count = (int32_t)count;
      item->min_count = 0;
      item->value = request->values[kind];
      kinds[one.item_count++] = kind;
    }
  }
  return one;
}

static size_t copies_of(const snug_instance *instance) {
  size_t copies = 0;
  for (int32_t i = 0; i < instance->item_count; i++) {
    copies += (size_t)instance->items[i].count;
  }
  return copies;
}

static double value_of(const snug_instance *instance, const snug_layout *sheet) {
  double value = 0;
  for (size_t i = 0; i < sheet->count; i++) {
    value += instance->items[sheet->placements[i].item].value;
  }
  return value;
}

/* Replaces the sheet if the stage finds more value. Returns false when out of memory. */
static bool run_stage(const snug_fill_stage *stage, const snug_instance *instance, double work,
                      snug_searcher *searcher, snug_arena *arena, snug_layout *sheet) {
  snug_run run;
  snug_run_init(&run, arena->allocator);
  run.seed = snug_random_bits(&searcher->random);
  run.vectors = searcher->run->vectors;
  run.deadline = searcher->run->deadline;
  run.work_left = work;
  run.listener = searcher_continues;
  run.listener_context = searcher;
  snug_outcome outcome = {.bound = NAN, .grid_bound = NAN};
  bool done = stage->solve(&run, instance, sheet->count > 0 ? sheet : NULL, &outcome);
  if (done && outcome.found && value_of(instance, &outcome.layout) > value_of(instance, sheet)) {
    done = snug_write_layout(&outcome.layout, arena, sheet);
  }
  searcher->work += run.work_done;
  snug_team_dismiss(&run);
  snug_arena_release(&run.arena);
  return done;
}

static bool fill(const void *context, const snug_sheet_request *request, snug_searcher *searcher,
                 snug_arena *arena, snug_layout *sheet) {
  const source *self = context;
  snug_item *items = SNUG_NEW(arena, snug_item, (size_t)self->instance->item_count);
  int32_t *kinds = SNUG_NEW(arena, int32_t, (size_t)self->instance->item_count);
  if (arena->failed) {
    return false;
  }
  snug_instance instance = pose(self, request, items, kinds);
  double work_limit = searcher->work + request->work;
  bool done = true;
  for (const snug_fill_stage *stage = self->stages; done && stage->solve; stage++) {
    double work = stage->share * (work_limit - searcher->work);
    bool may_gain = sheet->count < copies_of(&instance) && work > 0;
    if (may_gain && snug_searcher_continues(searcher)) {
      done = run_stage(stage, &instance, work, searcher, arena, sheet);
    }
  }
  for (size_t i = 0; done && i < sheet->count; i++) {
    sheet->placements[i].item = kinds[sheet->placements[i].item];
  }
  return done;
}

bool snug_any_shape_filler(snug_arena *arena, const snug_instance *instance,
                           const snug_outcome *outcome, const snug_fill_stage *stages, double work,
                           snug_filler *filler) {
  source *self = SNUG_NEW(arena, source, 1);
  int32_t *demand = SNUG_NEW(arena, int32_t, (size_t)instance->item_count);
  double *areas = SNUG_NEW(arena, double, (size_t)instance->item_count);
  if (arena->failed) {
    return false;
  }
  for (int32_t i = 0; i < instance->item_count; i++) {
    demand[i] = snug_is_misfit(outcome, i) ? 0 : instance->items[i].count;
    areas[i] = snug_shape_area(&instance->items[i].shape);
  }
  *self = (source){instance, stages, areas};
  *filler = (snug_filler){self, instance->item_count, demand, areas, work, fill, NULL};
  return true;
}
