#include "raster/goals/builder.h"

#include "base/team.h"
#include "geom/units.h"
#include "search/bounds.h"

/* Sets up `left`, and sums the sizes from which the resolution and the box are chosen. */
static void measure_items(snug_raster_builder *self) {
  const snug_instance *instance = self->instance;
  for (int32_t i = 0; i < instance->item_count; i++) {
    snug_item *item = &self->left[i];
    bool misfit = snug_is_misfit(self->outcome, i);
    *item = instance->items[i];
    item->count = misfit ? 0 : item->count;
    item->min_count = instance->goal == SNUG_FILL && !misfit ? item->min_count : 0;
    snug_vec size = snug_box_size(snug_shape_turned_box(&item->shape, 0));
    double area = snug_shape_area(&item->shape);
    double count = snug_min(item->count, ceil(instance->containers->area / area));
    count = instance->goal == SNUG_FILL ? count : item->count;
    self->copies += count;
    self->area += count * area;
    self->box_area += count * (size.x + instance->gap) * (size.y + instance->gap);
    self->longest = misfit ? self->longest : snug_max(self->longest, snug_length(size));
    self->has_masks |= item->shape.kind == SNUG_MASK;
  }
}

void snug_raster_offer(snug_raster_builder *self, int stride) {
  self->offered_count = 0;
  for (int32_t i = 0, seen = 0; i < self->instance->item_count; i++) {
    const snug_item *item = &self->left[self->order[i]];
    if (item->count == 0) {
      continue;
    }
    if (seen % stride == 0) {
      self->origins[self->offered_count] = (int32_t)self->order[i];
      self->offered[self->offered_count++] = *item;
    }
    seen++;
  }
}

bool snug_raster_builder_prepare(snug_raster_builder *self) {
  snug_arena *arena = &self->run->arena;
  size_t count = (size_t)self->instance->item_count;
  self->left = SNUG_NEW(arena, snug_item, count);
  self->order = snug_order_items(arena, self->instance, self->options.order);
  self->offered = SNUG_NEW(arena, snug_item, count);
  self->origins = SNUG_NEW(arena, int32_t, count);
  if (!self->order || arena->failed || !snug_bound_by_area(arena, self->instance, self->outcome)) {
    return false;
  }
  measure_items(self);
  snug_raster_offer(self, 1);
  return true;
}

/* The finest resolution at which a board of this area is quick to scan for so many copies. */
static double finest_resolution(double copies, double area) {
  return sqrt(snug_min(GOALS_MOST_CELLS, GOALS_MOST_SCANNED / copies) / area);
}

/* With masks the resolution is a power of two, so that their cells fall on the grid. */
static double quick_resolution(const snug_raster_builder *self, snug_vec size) {
  double resolution = snug_min(GOALS_CELLS_ACROSS / sqrt(self->area / self->copies),
                               finest_resolution(self->copies, size.x * size.y));
  return self->has_masks ? snug_min(1, snug_pow(2, ceil(snug_log2(resolution)))) : resolution;
}

double snug_ordered_resolution(const snug_instance *instance, bool slow_metric) {
  double copies = 0, box_area = 0, room = 0;
  for (int32_t i = 0; i < instance->item_count; i++) {
    const snug_item *item = &instance->items[i];
    snug_vec size = snug_box_size(snug_shape_turned_box(&item->shape, 0));
    copies += item->count;
    box_area += item->count * (size.x + instance->gap) * (size.y + instance->gap);
  }
  if (copies == 0) {
    return 1;
  }
  for (int i = 0; i < instance->container_count; i++) {
    snug_vec size = snug_box_size(instance->containers[i].box);
    room =
        snug_max(room, instance->goal == SNUG_BINS ? size.x * size.y : GOALS_STRIP_ROOM * box_area);
  }
  double across = slow_metric ? GOALS_CELLS_ACROSS_FOR_LUA : GOALS_CELLS_ACROSS;
  double finest = finest_resolution(copies, room);
  double wanted = snug_min(across / sqrt(box_area / copies), finest);
  snug_units units = snug_units_choose(instance);
  double aligned = 1 / snug_units_length(units, 1);
  if (units.exact && aligned <= snug_min(GOALS_FINER_TO_ALIGN * wanted, finest)) {
    return snug_max(1, floor(wanted / aligned)) * aligned;
  }
  /* A whole number of cells across the container lets in an item of its full width. */
  double width = snug_box_size(instance->containers->box).x - 2 * instance->margin;
  return isfinite(width) && width * wanted >= 1 ? ceil(width * wanted) / width : wanted;
}

bool snug_raster_fill(snug_raster_builder *self, snug_container container, snug_layout *layout) {
  snug_instance instance = *self->instance;
  instance.goal = SNUG_FILL;
  instance.items = self->offered;
  instance.item_count = self->offered_count;
  instance.containers = &container;
  instance.container_count = 1;
  snug_paper_options options = self->options;
  options.order = (snug_order){.rule = SNUG_ORDER_GIVEN};
  options.silent = true;
  options.metric.origins = self->origins;
  options.metric.bin = layout->bin_count > 0 ? (int32_t)layout->bin_count - 1 : 0;
  if (options.grid.resolution == 0) {
    options.grid.resolution = quick_resolution(self, snug_box_size(container.box));
  }
  /* The fill shares the run, so that a stop reaches it at once. But it gets an arena of its own,
   * so that its memory can go when it ends. The threads that it starts live in that arena. */
  snug_run *run = self->run;
  snug_arena lasting = run->arena;
  double work_left = run->work_left, work_done = run->work_done;
  run->arena = snug_arena_make(lasting.allocator);
  snug_outcome filled = {.found = false};
  bool done = snug_ordered_solve(run, &instance, &options, &filled);
  for (size_t i = 0; done && i < filled.layout.count; i++) {
    snug_placement placement = filled.layout.placements[i];
    placement.item = self->origins[placement.item];
    snug_layout_add(layout, placement);
  }
  self->outcome->refusal = filled.refusal;
  snug_team_dismiss(run);
  snug_arena_release(&run->arena);
  run->arena = lasting;
  /* A lone fill is let off part of its set-up, but one of a series pays for all of it. */
  run->work_left = work_left - (run->work_done - work_done);
  snug_run_charge(run, 0);
  snug_run_continues(run, 0);
  return done;
}
