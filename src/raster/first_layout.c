#include "raster/first_layout.h"

#include "geom/measure.h"
#include "raster/compact.h"
#include "search/bounds.h"

static const double CELLS_PER_PART = 32, MOST_CELLS = 1.6e7, MOST_CELLS_SCANNED = 4e9;
static const double BINS_OFFERED = 6, WORK_PER_ITEM = 4e4;

typedef struct opener {
  snug_run *run;
  const snug_instance *instance;
  snug_item *left; /* the items, with the copies that are still to place */
  const uint32_t *order;

  /* What the next container may take: some of `left`, and where each stands there. */
  snug_item *offered;
  int32_t *origins, offered_count;

  double resolution;
  double copies, area, box_area, longest; /* of what can fit */
  bool has_masks;
} opener;

static void survey(opener *self, const snug_outcome *outcome) {
  const snug_instance *instance = self->instance;
  for (int32_t i = 0; i < instance->item_count; i++) {
    snug_item *item = &self->left[i];
    bool misfit = snug_is_misfit(outcome, i);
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

/* A power of two for masks, so that their cells fall on the grid. */
static double resolution_for(const opener *self, snug_vec size) {
  if (self->resolution > 0) {
    return self->resolution;
  }
  double cells = snug_min(MOST_CELLS, MOST_CELLS_SCANNED / self->copies);
  double resolution =
      snug_min(CELLS_PER_PART / sqrt(self->area / self->copies), sqrt(cells / (size.x * size.y)));
  return self->has_masks ? snug_min(1, exp2(ceil(log2(resolution)))) : resolution;
}

/* Every `stride`-th item that has copies left, from the largest. */
static void offer(opener *self, int stride) {
  self->offered_count = 0;
  for (int32_t i = 0, seen = 0; i < self->instance->item_count; i++) {
    const snug_item *item = &self->left[self->order[i]];
    if (item->count > 0 && seen++ % stride == 0) {
      self->origins[self->offered_count] = (int32_t)self->order[i];
      self->offered[self->offered_count++] = *item;
    }
  }
}

static bool outer_run_continues(void *run, double objective, double bound) {
  (void)objective;
  (void)bound;
  return snug_run_continues(run, 0);
}

/* Fills one container with what is offered. The layout is appended to the outcome's. */
static bool fill(opener *self, snug_container container, snug_outcome *outcome) {
  snug_instance instance = *self->instance;
  instance.goal = SNUG_FILL;
  instance.items = self->offered;
  instance.item_count = self->offered_count;
  instance.containers = &container;
  instance.container_count = 1;
  snug_compact_options options = {
      .grid = {resolution_for(self, snug_box_size(container.box)), false},
      .metric = {.pull = {-1e-3, -1}},
      .containment = true,
      .no_overlap = true,
      .order = {.rule = SNUG_ORDER_AREA},
      .scan = true};
  /* A run of its own, since its reports speak of another goal and its memory may go at once. */
  snug_run *run = self->run, inner;
  snug_run_init(&inner, run->arena.allocator);
  inner.vectors = run->vectors;
  inner.deadline = run->deadline;
  inner.work_left = run->work_left;
  inner.listener = outer_run_continues;
  inner.listener_context = run;
  snug_outcome filled = {.found = false};
  bool done = snug_ordered_solve(&inner, &instance, &options, &filled);
  snug_run_charge(run, inner.work_done + WORK_PER_ITEM * self->offered_count);
  snug_run_continues(run, 0);
  snug_layout *layout = &outcome->layout;
  for (size_t i = 0; done && i < filled.layout.count; i++) {
    layout->placements[layout->count] = filled.layout.placements[i];
    layout->placements[layout->count].item = self->origins[filled.layout.placements[i].item];
    layout->placements[layout->count++].bin = (int32_t)outcome->layout.bin_count;
  }
  outcome->refusal = filled.refusal;
  snug_arena_release(&inner.arena);
  return done;
}

static bool open_strip(opener *self, double width, snug_outcome *outcome) {
  const snug_instance *instance = self->instance;
  snug_container container = instance->containers[0];
  double border = 2 * instance->margin, blocked = 0;
  for (int i = 0; i < container.obstacle_count; i++) {
    const snug_obstacle *obstacle = &container.obstacles[i];
    snug_pose pose = snug_shape_pose(&obstacle->shape, obstacle->position, obstacle->angle);
    blocked = snug_max(blocked, snug_shape_box(&obstacle->shape, pose).max.y + instance->gap);
  }
  double height = 2.5 * self->box_area / snug_max(width - border, width / 2) + self->longest;
  container.limit = container.box.max = (snug_vec){
      width, snug_min(container.limit.y, height + snug_min(blocked, 4 * height) + border)};
  container.area = width * container.limit.y;
  outcome->layout.count = 0;
  return fill(self, container, outcome);
}

/* A second strip, as wide as the first one's square, comes out nearly square. */
static bool open_box(opener *self, snug_outcome *outcome) {
  const snug_instance *instance = self->instance;
  snug_vec limit = instance->containers->limit;
  double least = self->longest + 2 * instance->margin, area = (self->area + self->box_area) / 1.6;
  bool done = true;
  for (int pass = 0; done && pass < 2 && !outcome->refusal; pass++) {
    double width = snug_max(snug_max(sqrt(area), 1.1 * area / limit.y), least);
    width = instance->containers->power_of_two ? snug_power_of_two_from(width) : width;
    done = open_strip(self, snug_min(width, limit.x), outcome);
    snug_vec reach = snug_layout_totals(instance, outcome->layout).box.max;
    if (instance->goal != SNUG_SQUARE || outcome->layout.count == 0 ||
        self->run->work_left < 2 * self->run->work_done) {
      break;
    }
    area = (reach.x + instance->margin) * (reach.y + instance->margin);
  }
  return done;
}

/* The kind in stock that gives the most room for its cost, among those not yet found useless. */
static int next_kind(const snug_instance *instance, const int32_t *used) {
  int best = -1;
  for (int kind = 0; kind < instance->container_count; kind++) {
    const snug_container *one = &instance->containers[kind],
                         *other = &instance->containers[best < 0 ? kind : best];
    if (used[kind] < one->count &&
        (best < 0 || one->area * other->cost > other->area * one->cost)) {
      best = kind;
    }
  }
  return best;
}

static bool open_bins(opener *self, snug_outcome *outcome) {
  const snug_instance *instance = self->instance;
  int32_t *used = SNUG_NEW(&self->run->arena, int32_t, (size_t)instance->container_count);
  outcome->layout.bins = SNUG_NEW(&self->run->arena, int32_t, (size_t)self->copies);
  bool done = used && outcome->layout.bins;
  double area_left = self->area;
  for (int kind; done && (double)outcome->layout.count < self->copies && !outcome->refusal &&
                 snug_run_continues(self->run, 0) && (kind = next_kind(instance, used)) >= 0;) {
    size_t before = outcome->layout.count;
    /* Bitmaps are made anew for each bin, so it is offered only a few times what it holds. */
    int stride =
        (int)snug_max(1, snug_min(area_left / BINS_OFFERED / instance->containers[kind].area,
                                  instance->item_count / 16.0));
    for (; done && stride > 0 && outcome->layout.count == before; stride = stride > 1) {
      offer(self, stride);
      done = fill(self, instance->containers[kind], outcome);
    }
    for (size_t i = before; i < outcome->layout.count; i++) {
      snug_item *item = &self->left[outcome->layout.placements[i].item];
      item->count--;
      area_left -= snug_shape_area(&item->shape);
    }
    used[kind] = outcome->layout.count > before ? used[kind] + 1 : SNUG_ANY_COUNT;
    if (outcome->layout.count > before) {
      outcome->layout.bins[outcome->layout.bin_count++] = kind;
    }
  }
  return done;
}

bool snug_first_layout_solve(snug_run *run, const snug_instance *instance, double resolution,
                             snug_outcome *outcome) {
  size_t count = (size_t)instance->item_count;
  opener self = {run,
                 instance,
                 SNUG_NEW(&run->arena, snug_item, count),
                 snug_order_items(&run->arena, instance, (snug_order){.rule = SNUG_ORDER_AREA}),
                 SNUG_NEW(&run->arena, snug_item, count),
                 SNUG_NEW(&run->arena, int32_t, count),
                 .resolution = resolution};
  if (!self.left || !self.order || !self.offered || !self.origins ||
      !snug_bound_by_area(&run->arena, instance, outcome)) {
    return false;
  }
  survey(&self, outcome);
  offer(&self, 1);
  if (self.copies > SNUG_MOST_COPIES) {
    outcome->refusal = "takes at most 10000000 copies";
    return true;
  }
  outcome->layout.placements = SNUG_NEW(&run->arena, snug_placement, (size_t)self.copies);
  outcome->layout.size = (snug_vec){NAN, NAN};
  bool done = outcome->layout.placements != NULL;
  if (done && self.copies > 0) {
    done = instance->goal == SNUG_FILL   ? fill(&self, instance->containers[0], outcome)
           : instance->goal == SNUG_BINS ? open_bins(&self, outcome)
           : instance->goal == SNUG_STRIP
               ? open_strip(&self, instance->containers->limit.x, outcome)
               : open_box(&self, outcome);
  }
  outcome->found = !outcome->refusal;
  return done;
}
