/* The goals with an open size are a series of attempts, each of which fills one box from empty. The
 * first box is amply high, and a quick layout ends there. But a metric need not care for the goal:
 * one that likes walls climbs to the top of any box. So further attempts bisect between the bound
 * and the best objective, in search of the least box in which the order and the metric place all.
 *
 * The outcome always holds the best layout so far, which is valid but may leave copies out. */
#include "geom/measure.h"
#include "raster/goals/builder.h"
#include "search/best.h"

typedef struct search {
  snug_raster_builder *builder;
  const snug_instance *instance;
  snug_best best;
  snug_vec best_size;
  snug_layout trial; /* of the latest attempt */
  snug_vec box;      /* that the latest attempt filled */
} search;

/* The least box that holds a layout. */
static snug_vec size_of(const snug_instance *instance, snug_layout layout) {
  snug_vec corner = layout.count ? snug_layout_totals(instance, layout).box.max : (snug_vec){0, 0};
  return snug_add(corner, (snug_vec){instance->margin, instance->margin});
}

static double side_from(const snug_instance *instance, double length) {
  return instance->containers->power_of_two ? snug_power_of_two_from(length) : length;
}

/* The longest allowed side that is at most `length`. */
static double side_up_to(const snug_instance *instance, double length) {
  double side = side_from(instance, length);
  return side > length ? side / 2 : side;
}

static double objective_of(const snug_instance *instance, snug_vec size) {
  size = (snug_vec){side_from(instance, size.x), side_from(instance, size.y)};
  switch (instance->goal) {
  case SNUG_STRIP:
    return size.y;
  case SNUG_SQUARE:
    return snug_max(size.x, size.y);
  default:
    return size.x * size.y;
  }
}

static bool continues(const search *self) {
  return !self->best.outcome->refusal && snug_run_continues(self->best.run, 0);
}

/* Fills a box, cut down to the container's limits, and keeps the layout if it is the best. */
static bool attempt(search *self, snug_vec size) {
  snug_container container = self->instance->containers[0];
  self->box = (snug_vec){snug_min(size.x, container.limit.x), snug_min(size.y, container.limit.y)};
  container.limit = container.box.max = self->box;
  container.area = self->box.x * self->box.y;
  self->trial.count = 0;
  if (!snug_raster_fill(self->builder, container, &self->trial)) {
    return false;
  }
  snug_vec used = size_of(self->instance, self->trial);
  snug_quality quality = {self->builder->copies - (double)self->trial.count,
                          objective_of(self->instance, used)};
  if (!self->best.outcome->refusal && snug_quality_beats(quality, self->best.quality)) {
    snug_layout_copy(&self->best.outcome->layout, &self->trial);
    self->best_size = used;
    self->best.quality = quality;
    if (!self->builder->quick) {
      snug_best_record(&self->best, quality);
    }
  }
  return true;
}

/* Fills a box of this width that is amply high. */
static bool attempt_strip(search *self, double width) {
  const snug_instance *instance = self->instance;
  double border = 2 * instance->margin, blocked = 0;
  for (int i = 0; i < instance->containers->obstacle_count; i++) {
    const snug_obstacle *obstacle = &instance->containers->obstacles[i];
    snug_pose pose = snug_shape_pose(&obstacle->shape, obstacle->position, obstacle->angle);
    blocked = snug_max(blocked, snug_shape_box(&obstacle->shape, pose).max.y + instance->gap);
  }
  double height = GOALS_STRIP_ROOM * self->builder->box_area / snug_max(width - border, width / 2) +
                  self->builder->longest;
  height = height + snug_min(blocked, GOALS_OBSTACLE_ROOM * height) + border;
  return attempt(self, (snug_vec){width, height});
}

/* A width at which a layout of this area comes out nearly square. */
static double width_for(const search *self, double area) {
  snug_vec limit = self->instance->containers->limit;
  double least = self->builder->longest + 2 * self->instance->margin;
  double width = snug_max(snug_max(sqrt(area), GOALS_SPARE_WIDTH * area / limit.y), least);
  return snug_min(side_from(self->instance, width), limit.x);
}

static bool attempt_ample_box(search *self) {
  const snug_raster_builder *builder = self->builder;
  if (self->instance->goal == SNUG_STRIP) {
    return attempt_strip(self, self->instance->containers->limit.x);
  }
  /* The copies take up something between their own area and that of their boxes. */
  double area = (builder->area + builder->box_area) / 2 / GOALS_DENSITY;
  if (!attempt_strip(self, width_for(self, area))) {
    return false;
  }
  /* A second strip, as wide as the first one's square, is the quick way to a better square. */
  bool again = builder->quick && self->instance->goal == SNUG_SQUARE && self->trial.count > 0 &&
               builder->run->work_left >= 2 * builder->run->work_done;
  return !again || attempt_strip(self, width_for(self, self->best_size.x * self->best_size.y));
}

/* A metric that forbids places, or a GA, may need more room than the ample box has. */
static bool enlarge_until_complete(search *self) {
  snug_vec limit = self->instance->containers->limit;
  for (int step = 0; step < GOALS_ENLARGEMENTS && self->best.quality.missing > 0 &&
                     (self->box.x < limit.x || self->box.y < limit.y) && continues(self);
       step++) {
    /* Each step doubles the area. */
    double growth = self->box.x < limit.x && self->box.y < limit.y ? sqrt(2) : 2;
    if (!attempt(self, (snug_vec){side_from(self->instance, growth * self->box.x),
                                  side_from(self->instance, growth * self->box.y)})) {
      return false;
    }
  }
  return true;
}

/* Tries boxes of this area, first of the best layout's width and then of several proportions. */
static bool attempt_area(search *self, double area) {
  const snug_instance *instance = self->instance;
  snug_vec limit = instance->containers->limit;
  const double widths[] = {self->best_size.x, sqrt(area), sqrt(area * GOALS_ASPECT),
                           sqrt(area / GOALS_ASPECT)};
  for (size_t i = 0;
       i < sizeof widths / sizeof *widths && self->best.quality.cost > area && continues(self);
       i++) {
    double width = snug_min(side_from(instance, snug_max(widths[i], area / limit.y)), limit.x);
    if (!attempt(self, (snug_vec){width, side_up_to(instance, area / width)})) {
      return false;
    }
  }
  return true;
}

static bool attempt_objective(search *self, double objective) {
  switch (self->instance->goal) {
  case SNUG_STRIP:
    return attempt(self, (snug_vec){self->instance->containers->limit.x, objective});
  case SNUG_SQUARE:
    return attempt(self, (snug_vec){objective, objective});
  default:
    /* Sides that are powers of two make an area that is one too. */
    return attempt_area(self, side_up_to(self->instance, objective));
  }
}

static bool bisect(search *self) {
  double failed = isnan(self->best.outcome->bound) ? 0 : self->best.outcome->bound;
  for (int step = 0; step < GOALS_MOST_BISECTIONS &&
                     self->best.quality.cost > failed * (1 + GOALS_CLOSE_ENOUGH) && continues(self);
       step++) {
    double before = self->best.quality.cost, middle = (failed + before) / 2;
    if (!attempt_objective(self, middle)) {
      return false;
    }
    failed = self->best.quality.cost < before ? failed : middle;
  }
  return true;
}

bool snug_raster_pack_open_size(snug_raster_builder *builder) {
  snug_outcome *outcome = builder->outcome;
  search self = {.builder = builder,
                 .instance = builder->instance,
                 .best = snug_best_make(builder->run, builder->instance->goal, outcome,
                                        snug_write_layout, &outcome->layout)};
  if (!snug_layout_init(&builder->run->arena, (size_t)builder->copies, 0, &self.trial) ||
      !attempt_ample_box(&self)) {
    return false;
  }
  if (builder->quick || outcome->refusal) {
    return true;
  }
  bool done = enlarge_until_complete(&self) && (self.best.quality.missing > 0 || bisect(&self));
  outcome->refusal = NULL; /* A later box that has too many cells only ends the series. */
  return done;
}
