/* Builds the grid of one container: it spaces the nodes, measures how large a circle each node has
 * room for, and makes the stencils. Circles on allowed sites that no stencil joins never overlap
 * each other, a wall or an obstacle by more than the grid's tolerance. */
#include "grid/circle_grid.h"

#include "geom/tolerance.h"
#include "geom/units.h"
#include "grid/tuning.h"

/* These limit the memory. A stencil's own upkeep counts as so many rows. */
static const double MOST_SITES = 0x1p23, MOST_STENCIL_ROWS = 0x1p24, STENCIL_UPKEEP = 32;

typedef struct radius_range {
  double least, most;
} radius_range;

static radius_range radii_of(const snug_instance *instance) {
  radius_range radii = {INFINITY, 0};
  for (int32_t i = 0; i < instance->item_count; i++) {
    radii.least = snug_min(radii.least, instance->items[i].shape.radius);
    radii.most = snug_max(radii.most, instance->items[i].shape.radius);
  }
  return instance->item_count > 0 ? radii : (radius_range){1, 1};
}

static double default_spacing(const snug_instance *instance, radius_range radii, double area) {
  double spacing = snug_max(radii.least / GRID_FINEST, sqrt(area / GRID_USUAL_NODES));
  spacing = snug_min(radii.least / GRID_COARSEST, spacing);
  spacing = snug_max(spacing, sqrt(area * snug_max(1, instance->item_count) / GRID_DEFAULT_SITES));
  /* Where radii and sizes share a unit that is not too fine, nodes on it keep the exact fits. */
  snug_units units = snug_units_choose(instance);
  double unit = snug_units_length(units, 1) / 2;
  bool use_unit = radii.least != radii.most && units.exact && unit > GRID_FINEST_UNIT * spacing;
  return use_unit ? unit / round(unit / spacing) : spacing;
}

/* The nodes along one side. The intervals are a multiple of how many times `pitch` fits, if it
 * does, so that the plain square pattern of equal circles is always on the grid. */
static int default_nodes(double span, double spacing, double pitch) {
  double intervals = ceil(span / spacing - SNUG_CONTACT);
  double pitches = floor(span / pitch + SNUG_CONTACT);
  if (pitches >= 1) {
    intervals = snug_max(1, round(intervals / pitches)) * pitches;
  }
  return 1 + (int)snug_min(GRID_MOST_INTERVALS, intervals);
}

static void place_nodes(snug_circle_grid *self, snug_box box, snug_grid_options options) {
  const snug_instance *instance = self->instance;
  radius_range radii = radii_of(instance);
  bool equal = radii.least == radii.most;
  double inset = instance->margin + (equal ? radii.least : 0);
  snug_vec size = snug_box_size(box);
  snug_vec span = {snug_max(0, size.x - 2 * inset), snug_max(0, size.y - 2 * inset)};
  double spacing = default_spacing(instance, radii, span.x * span.y);
  double pitch = equal && spacing < radii.least ? 2 * radii.least + instance->gap : INFINITY;
  self->columns = options.columns ? options.columns : default_nodes(span.x, spacing, pitch);
  self->rows = options.rows ? options.rows : default_nodes(span.y, spacing, pitch);
  self->spacing.x = span.x / snug_max(1, self->columns - 1);
  self->spacing.y = span.y / snug_max(1, self->rows - 1);
  self->origin.x = box.min.x + (self->columns > 1 ? inset : size.x / 2);
  self->origin.y = box.min.y + (self->rows > 1 ? inset : size.y / 2);
  self->tolerance = snug_min(SNUG_GRID_TOUCH * snug_max(size.x, size.y), radii.least / 2);
}

/* Lowers the room of the nodes near a shape, so that circles stay `distance` away from it. */
static void keep_clear_of(snug_circle_grid *self, const snug_shape *shape, snug_pose pose,
                          double distance) {
  double reach = radii_of(self->instance).most + distance;
  for (int i = 0; i < snug_shape_piece_count(shape); i++) {
    snug_convex piece = snug_shape_piece(shape, pose, i);
    snug_box box = snug_convex_box(&piece);
    for (int row = 0; row < self->rows; row++) {
      double y = self->origin.y + row * self->spacing.y;
      bool row_is_near = y > box.min.y - reach && y < box.max.y + reach;
      for (int node = row * self->columns; row_is_near && node < (row + 1) * self->columns;
           node++) {
        snug_vec at = snug_grid_point(self, node);
        if (at.x > box.min.x - reach && at.x < box.max.x + reach && self->room[node] > 0) {
          snug_convex point = {.corners = {at, at, at, at}};
          double apart = snug_hull_distance((snug_hull){&point, 1}, (snug_hull){&piece, 1}, reach,
                                            self->tolerance * SNUG_GRID_PRECISION);
          self->room[node] = snug_min(self->room[node], apart - distance);
        }
      }
    }
  }
}

static void measure_room(snug_run *run, snug_circle_grid *self, const snug_container *container) {
  const snug_instance *instance = self->instance;
  for (int node = 0; node < self->nodes; node++) {
    snug_vec at = snug_grid_point(self, node);
    snug_vec low = snug_sub(at, container->box.min), high = snug_sub(container->box.max, at);
    double to_wall = container->radius > 0
                         ? container->radius - snug_length(snug_times(snug_sub(low, high), 0.5))
                         : snug_min(snug_min(low.x, low.y), snug_min(high.x, high.y));
    self->room[node] = to_wall - instance->margin;
  }
  if (container->outside.region) {
    keep_clear_of(self, &container->outside, (snug_pose){.turn = {1, 0}}, instance->margin);
  }
  for (int i = 0; i < container->obstacle_count && snug_run_continues(run, 0); i++) {
    const snug_obstacle *obstacle = &container->obstacles[i];
    keep_clear_of(self, &obstacle->shape,
                  snug_shape_pose(&obstacle->shape, obstacle->position, obstacle->angle),
                  instance->gap);
  }
}

/* The greatest |dx| within `distance` of the centre in row dy, or -1. */
static int half_width(const snug_circle_grid *self, double distance, int dy) {
  double rise = dy * self->spacing.y;
  if (distance < rise) {
    return -1;
  }
  return (int)snug_min(self->columns,
                       sqrt((distance - rise) * (distance + rise)) / (self->spacing.x + DBL_MIN));
}

/* The offsets further than `inner`, which may be negative, and nearer than `outer`. */
static snug_grid_stencil make_stencil(snug_arena *arena, const snug_circle_grid *self, double inner,
                                      double outer) {
  outer -= self->tolerance;
  int rows = 1 + (int)snug_min(self->rows - 1, outer / (self->spacing.y + DBL_MIN));
  int *widths = SNUG_NEW(arena, int, 2 * (size_t)rows);
  snug_grid_stencil stencil = {rows, .reach = widths, .hole = widths ? widths + rows : NULL};
  for (int dy = 0; widths && dy < rows; dy++) {
    stencil.reach[dy] = (int)snug_max(0, half_width(self, outer, dy));
    stencil.hole[dy] = half_width(self, inner + self->tolerance, dy);
    stencil.size += (dy > 0 ? 2 : 1) * snug_min(self->columns, 2 * stencil.reach[dy] + 1);
  }
  return stencil;
}

double snug_grid_nesting_reach(const snug_circle_grid *self, int kind, int other) {
  const snug_instance *instance = self->instance;
  const snug_shape *a = &instance->items[kind].shape, *b = &instance->items[other].shape;
  if (!instance->nesting || a->radius == b->radius) {
    return -INFINITY;
  }
  const snug_shape *outer = a->radius > b->radius ? a : b;
  return outer->inner_radius - snug_min(a->radius, b->radius) - instance->gap;
}

static void make_stencils(snug_arena *arena, snug_circle_grid *self) {
  double gap = self->instance->gap;
  for (int kind = 0; !arena->failed && kind < self->kinds; kind++) {
    double radius = snug_grid_radius(self, kind);
    self->discs[kind] =
        make_stencil(arena, self, -INFINITY, radius + gap / 2 + self->tolerance / 2);
    for (int other = 0; other <= kind; other++) {
      double inner = snug_grid_nesting_reach(self, kind, other);
      double outer = radius + snug_grid_radius(self, other) + gap;
      self->conflicts[kind * self->kinds + other] = make_stencil(arena, self, inner, outer);
      self->conflicts[other * self->kinds + kind] = self->conflicts[kind * self->kinds + other];
    }
  }
}

static void set_values_and_counts(snug_run *run, snug_circle_grid *self,
                                  snug_grid_options options) {
  for (int kind = 0; kind < self->kinds; kind++) {
    const snug_item *item = &self->instance->items[kind];
    self->values[kind] = options.value ? 0 : item->value;
    for (int node = 0; node < self->nodes; node++) {
      bool allowed = snug_grid_allows(self, kind, node);
      self->site_counts[kind] += allowed ? 1 : 0;
      if (allowed && options.value && snug_run_continues(run, 0)) {
        double value = options.value(options.context, kind, snug_grid_point(self, node));
        self->site_values[kind * self->nodes + node] = value;
        self->values[kind] = snug_max(self->values[kind], value);
      }
    }
    self->least[kind] = self->instance->goal == SNUG_FILL ? item->min_count : 0;
    /* Unlimited copies that are worth nothing would only be in the way. */
    bool worthless = item->count == SNUG_ANY_COUNT && self->values[kind] == 0;
    int32_t wanted = worthless ? item->min_count : item->count;
    self->most[kind] = (int32_t)snug_min(self->site_counts[kind], wanted);
  }
}

size_t snug_grid_most_circles(const snug_circle_grid *self) {
  size_t circles = 0;
  for (int kind = 0; kind < self->kinds; kind++) {
    circles += (size_t)self->most[kind];
  }
  return circles;
}

snug_circle_grid snug_grid_of_nodes(const snug_instance *instance, int container,
                                    snug_grid_options options) {
  snug_circle_grid self = {.instance = instance, .kinds = instance->item_count};
  place_nodes(&self, instance->containers[container].box, options);
  return self;
}

bool snug_grid_build(snug_run *run, const snug_instance *instance, int container,
                     snug_grid_options options, snug_circle_grid *self, const char **refusal) {
  snug_arena *arena = &run->arena;
  *self = snug_grid_of_nodes(instance, container, options);
  size_t kinds = (size_t)self->kinds;
  if ((double)self->columns * self->rows * snug_max(1, self->kinds) > MOST_SITES ||
      (double)(kinds * kinds) * (self->rows + STENCIL_UPKEEP) > MOST_STENCIL_ROWS) {
    *refusal = "needs a coarser grid or fewer items: nodes times items may be 2^23, and rows times "
               "items squared 2^24";
    return true;
  }
  self->nodes = self->columns * self->rows;
  self->room = SNUG_NEW(arena, double, (size_t)self->nodes);
  self->site_values = options.value ? SNUG_NEW(arena, double, kinds *(size_t)self->nodes) : NULL;
  self->values = SNUG_NEW(arena, double, kinds);
  self->site_counts = SNUG_NEW(arena, int32_t, kinds);
  self->least = SNUG_NEW(arena, int32_t, kinds);
  self->most = SNUG_NEW(arena, int32_t, kinds);
  self->conflicts = SNUG_NEW(arena, snug_grid_stencil, kinds * kinds);
  self->discs = SNUG_NEW(arena, snug_grid_stencil, kinds);
  make_stencils(arena, self);
  if (arena->failed) {
    return false;
  }
  measure_room(run, self, &instance->containers[container]);
  if (snug_run_stopped(run)) {
    self->tolerance = -INFINITY; /* Not every obstacle was measured, so no site is allowed. */
  }
  set_values_and_counts(run, self, options);
  double obstacles = instance->containers[container].obstacle_count;
  snug_run_charge_setup(run, GRID_BUILD_WORK * (self->nodes * (self->kinds + obstacles) +
                                                (double)(kinds * kinds) * self->rows));
  return true;
}
