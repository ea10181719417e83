/* A quick first layout for any goal but "sparse". Every goal is turned into one or more fills, in
 * which `ordered` places the largest items first, each as low as it goes. A strip is a fill of a
 * box that is amply high. A square or a least area is a strip of a guessed width. Bins are filled
 * one after another, and a bin is never opened again.
 *
 * The layout grows in the outcome. It is always valid, but it may leave copies out. */
#include "geom/measure.h"
#include "raster/methods.h"
#include "search/bounds.h"
#include "search/layout.h"

typedef struct builder {
  snug_run *run;
  const snug_instance *instance;
  snug_item *left; /* the items, with the copies that are still to place */
  const uint32_t *order;

  /* What the next container may take: some of `left`, and where each stands there. */
  snug_item *offered;
  int32_t *origins, offered_count;

  double resolution;                      /* 0 to choose one for each container */
  double copies, area, box_area, longest; /* of the copies that can fit */
  bool has_masks;
} builder;

/* Sets up `left`, and sums the sizes from which the resolution and the box are chosen. */
static void measure_items(builder *self, const snug_outcome *outcome) {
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

/* With masks the resolution is a power of two, so that their cells fall on the grid. */
static double resolution_for(const builder *self, snug_vec size) {
  if (self->resolution > 0) {
    return self->resolution;
  }
  double cells = snug_min(FIRST_LAYOUT_MOST_CELLS, FIRST_LAYOUT_MOST_SCANNED / self->copies);
  double resolution = snug_min(FIRST_LAYOUT_CELLS_ACROSS / sqrt(self->area / self->copies),
                               sqrt(cells / (size.x * size.y)));
  return self->has_masks ? snug_min(1, snug_pow(2, ceil(snug_log2(resolution)))) : resolution;
}

/* Offers every `stride`-th item that has copies left, from the largest. */
static void offer(builder *self, int stride) {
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

static bool outer_run_continues(void *run, double objective, double bound, double score_cost) {
  (void)objective;
  (void)bound;
  (void)score_cost;
  return snug_run_continues(run, 0);
}

/* Fills one container with what is offered. The layout is appended to the outcome's. */
static bool fill(builder *self, snug_container container, snug_outcome *outcome) {
  snug_instance instance = *self->instance;
  instance.goal = SNUG_FILL;
  instance.items = self->offered;
  instance.item_count = self->offered_count;
  instance.containers = &container;
  instance.container_count = 1;
  snug_paper_options options = {.grid = {resolution_for(self, snug_box_size(container.box)), false},
                                .metric = {.pull = FIRST_LAYOUT_PULL},
                                .containment = true,
                                .no_overlap = true,
                                .order = {.rule = SNUG_ORDER_AREA},
                                .scan = true};
  /* The fill gets a run of its own, since its reports speak of another goal and its memory may go
   * at once. */
  snug_run *run = self->run, inner;
  snug_run_init(&inner, run->arena.allocator);
  inner.vectors = run->vectors;
  inner.deadline = run->deadline;
  inner.work_left = run->work_left;
  inner.listener = outer_run_continues;
  inner.listener_context = run;
  snug_outcome filled = {.found = false};
  bool done = snug_ordered_solve(&inner, &instance, &options, &filled);
  snug_run_charge(run, inner.work_done);
  snug_run_continues(run, 0);
  for (size_t i = 0; done && i < filled.layout.count; i++) {
    snug_placement placement = filled.layout.placements[i];
    placement.item = self->origins[placement.item];
    snug_layout_add(&outcome->layout, placement);
  }
  outcome->refusal = filled.refusal;
  snug_arena_release(&inner.arena);
  return done;
}

static bool pack_strip(builder *self, double width, snug_outcome *outcome) {
  const snug_instance *instance = self->instance;
  snug_container container = instance->containers[0];
  double border = 2 * instance->margin, blocked = 0;
  for (int i = 0; i < container.obstacle_count; i++) {
    const snug_obstacle *obstacle = &container.obstacles[i];
    snug_pose pose = snug_shape_pose(&obstacle->shape, obstacle->position, obstacle->angle);
    blocked = snug_max(blocked, snug_shape_box(&obstacle->shape, pose).max.y + instance->gap);
  }
  double height = FIRST_LAYOUT_STRIP_ROOM * self->box_area / snug_max(width - border, width / 2) +
                  self->longest;
  container.limit = container.box.max = (snug_vec){
      width, snug_min(container.limit.y,
                      height + snug_min(blocked, FIRST_LAYOUT_OBSTACLE_ROOM * height) + border)};
  container.area = width * container.limit.y;
  outcome->layout.count = 0;
  return fill(self, container, outcome);
}

/* A second strip, as wide as the first one's square, comes out nearly square. */
static bool pack_box(builder *self, snug_outcome *outcome) {
  const snug_instance *instance = self->instance;
  snug_vec limit = instance->containers->limit;
  double least = self->longest + 2 * instance->margin;
  /* The copies take up something between their own area and that of their boxes. */
  double area = (self->area + self->box_area) / 2 / FIRST_LAYOUT_DENSITY;
  bool done = true;
  for (int pass = 0; done && pass < 2 && !outcome->refusal; pass++) {
    double width = snug_max(snug_max(sqrt(area), FIRST_LAYOUT_SPARE_WIDTH * area / limit.y), least);
    width = instance->containers->power_of_two ? snug_power_of_two_from(width) : width;
    done = pack_strip(self, snug_min(width, limit.x), outcome);
    snug_vec halo_width = snug_layout_totals(instance, outcome->layout).box.max;
    /* The second pass is skipped when little work is left for it. */
    if (instance->goal != SNUG_SQUARE || outcome->layout.count == 0 ||
        self->run->work_left < 2 * self->run->work_done) {
      break;
    }
    area = (halo_width.x + instance->margin) * (halo_width.y + instance->margin);
  }
  return done;
}

/* The container in stock that gives the most room for its cost, or -1 if none is of any use. */
static int next_container(const snug_instance *instance, const snug_layout *layout,
                          const bool *useless) {
  const snug_container *all = instance->containers;
  int best = -1;
  for (int i = 0; i < instance->container_count; i++) {
    bool better = best < 0 || all[i].area * all[best].cost > all[best].area * all[i].cost;
    if (better && !useless[i] &&
        snug_container_in_stock(instance, layout->bins, layout->bin_count, i)) {
      best = i;
    }
  }
  return best;
}

/* Sprites are made anew for each bin, so it is offered only a few times what it holds. If none of
 * those items fits, it is offered all. */
static bool fill_bin(builder *self, snug_container container, double area_left,
                     snug_outcome *outcome) {
  size_t before = outcome->layout.count;
  int stride = (int)snug_max(1, snug_min(area_left / FIRST_LAYOUT_BINS_OFFERED / container.area,
                                         self->instance->item_count / FIRST_LAYOUT_FEWEST_OFFERED));
  offer(self, stride);
  bool done = fill(self, container, outcome);
  if (done && stride > 1 && outcome->layout.count == before) {
    offer(self, 1);
    done = fill(self, container, outcome);
  }
  return done;
}

static bool pack_bins(builder *self, snug_outcome *outcome) {
  const snug_instance *instance = self->instance;
  snug_layout *layout = &outcome->layout;
  bool *useless = SNUG_NEW(&self->run->arena, bool, (size_t)instance->container_count);
  bool done = useless != NULL;
  double area_left = self->area;
  while (done && (double)layout->count < self->copies && !outcome->refusal &&
         snug_run_continues(self->run, 0)) {
    int container = next_container(instance, layout, useless);
    if (container < 0) {
      break;
    }
    size_t before = layout->count;
    snug_layout_open_bin(layout, container);
    done = fill_bin(self, instance->containers[container], area_left, outcome);
    for (size_t i = before; i < layout->count; i++) {
      snug_item *item = &self->left[layout->placements[i].item];
      item->count--;
      area_left -= snug_shape_area(&item->shape);
    }
    if (layout->count == before) {
      useless[container] = true;
      layout->bin_count--;
    }
  }
  return done;
}

static bool pack(builder *self, snug_outcome *outcome) {
  switch (self->instance->goal) {
  case SNUG_FILL:
    return fill(self, self->instance->containers[0], outcome);
  case SNUG_BINS:
    return pack_bins(self, outcome);
  case SNUG_STRIP:
    return pack_strip(self, self->instance->containers->limit.x, outcome);
  default:
    return pack_box(self, outcome);
  }
}

bool snug_first_layout_solve(snug_run *run, const snug_instance *instance, double resolution,
                             snug_outcome *outcome) {
  size_t count = (size_t)instance->item_count;
  builder self = {.run = run, .instance = instance, .resolution = resolution};
  self.left = SNUG_NEW(&run->arena, snug_item, count);
  self.order = snug_order_items(&run->arena, instance, (snug_order){.rule = SNUG_ORDER_AREA});
  self.offered = SNUG_NEW(&run->arena, snug_item, count);
  self.origins = SNUG_NEW(&run->arena, int32_t, count);
  if (!self.order || run->arena.failed || !snug_bound_by_area(&run->arena, instance, outcome)) {
    return false;
  }
  measure_items(&self, outcome);
  offer(&self, 1);
  if (self.copies > SNUG_MOST_COPIES) {
    outcome->refusal = "takes at most 10000000 copies";
    return true;
  }
  size_t copies = (size_t)self.copies, bins = instance->goal == SNUG_BINS ? copies : 0;
  bool done = snug_layout_init(&run->arena, copies, bins, &outcome->layout) &&
              (copies == 0 || pack(&self, outcome));
  outcome->found = !outcome->refusal;
  return done;
}
