#include "grid/lattice.h"

#include "geom/tolerance.h"
#include "geom/units.h"

static const double MOST_SITES = 0x1p23, MOST_STENCIL_ROWS = 0x1p24;
static const double USUAL_SITES = 12000, MOST_CHOSEN_SITES = 640000;

static snug_vec radius_range(const snug_instance *instance) {
  snug_vec range = {INFINITY, 0};
  for (int32_t i = 0; i < instance->item_count; i++) {
    range = (snug_vec){snug_min(range.x, instance->items[i].shape.radius),
                       snug_max(range.y, instance->items[i].shape.radius)};
  }
  return instance->item_count ? range : (snug_vec){1, 1};
}

/* For equal circles the intervals are a multiple of how many diameters fit, so that the plain
 * square pattern is always on the grid. */
static int chosen_nodes(double span, double spacing, double diameter) {
  double intervals = ceil(span / spacing - SNUG_CONTACT),
         fitting = floor(span / diameter + SNUG_CONTACT);
  return 1 + (int)snug_min(4096, fitting >= 1 ? snug_max(1, round(intervals / fitting)) * fitting
                                              : intervals);
}

static void place_nodes(snug_lattice *self, const snug_container *container,
                        snug_lattice_options options) {
  const snug_instance *instance = self->instance;
  snug_vec radii = radius_range(instance), size = snug_box_size(container->box);
  double inset = instance->margin + (radii.x == radii.y ? radii.x : 0),
         kinds = snug_max(1, self->kinds);
  snug_vec span = {snug_max(0, size.x - 2 * inset), snug_max(0, size.y - 2 * inset)};
  double spacing =
      snug_min(radii.x / 3, snug_max(radii.x / 24, sqrt(span.x * span.y / USUAL_SITES)));
  spacing = snug_max(spacing, sqrt(span.x * span.y * kinds / MOST_CHOSEN_SITES));
  /* Where radii and sizes share a unit that is not too fine, nodes on it keep the exact fits. */
  snug_units units = snug_units_choose(instance);
  double shared = snug_units_length(units, 1) / 2;
  if (radii.x != radii.y && units.exact && shared > 0.7 * spacing) {
    spacing = shared / round(shared / spacing);
  }
  double diameter =
      radii.x == radii.y && spacing < radii.x ? 2 * radii.x + instance->gap : INFINITY;
  self->columns = options.columns ? options.columns : chosen_nodes(span.x, spacing, diameter);
  self->rows = options.rows ? options.rows : chosen_nodes(span.y, spacing, diameter);
  self->spacing =
      (snug_vec){span.x / snug_max(1, self->columns - 1), span.y / snug_max(1, self->rows - 1)};
  self->origin = snug_add(container->box.min, (snug_vec){self->columns > 1 ? inset : size.x / 2,
                                                         self->rows > 1 ? inset : size.y / 2});
  self->slack = snug_min(SNUG_CONTACT / 16 * snug_max(size.x, size.y), radii.x / 2);
}

static void keep_clear_of(snug_lattice *self, const snug_shape *shape, snug_pose pose,
                          double distance) {
  double reach = radius_range(self->instance).y + distance;
  for (int i = 0; i < snug_shape_piece_count(shape); i++) {
    snug_convex piece = snug_shape_piece(shape, pose, i);
    snug_box box = snug_convex_box(&piece);
    for (int row = 0; row < self->rows; row++) {
      double y = self->origin.y + row * self->spacing.y;
      for (int node = row * self->columns;
           y > box.min.y - reach && y < box.max.y + reach && node < (row + 1) * self->columns;
           node++) {
        snug_vec at = snug_lattice_point(self, node);
        if (at.x > box.min.x - reach && at.x < box.max.x + reach && self->room[node] > 0) {
          snug_convex point = {.corners = {at, at, at, at}};
          double apart = snug_hull_distance((snug_hull){&point, 1}, (snug_hull){&piece, 1}, reach,
                                            self->slack / 16);
          self->room[node] = snug_min(self->room[node], apart - distance);
        }
      }
    }
  }
}

static void measure_room(snug_run *run, snug_lattice *self, const snug_container *container) {
  const snug_instance *instance = self->instance;
  for (int node = 0; node < self->nodes; node++) {
    snug_vec at = snug_lattice_point(self, node), low = snug_sub(at, container->box.min),
             high = snug_sub(container->box.max, at);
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
static int half_width(const snug_lattice *self, double distance, int dy) {
  double rise = dy * self->spacing.y;
  if (distance < rise) {
    return -1;
  }
  return (int)snug_min(self->columns,
                       sqrt((distance - rise) * (distance + rise)) / (self->spacing.x + DBL_MIN));
}

/* The offsets further than `inner`, which may be negative, and nearer than `outer`. */
static bool make_stencil(snug_arena *arena, const snug_lattice *self, double inner, double outer,
                         snug_stencil *stencil) {
  outer -= self->slack;
  int rows = 1 + (int)snug_min(self->rows - 1, outer / (self->spacing.y + DBL_MIN));
  int *widths = SNUG_NEW(arena, int, 2 * (size_t)rows);
  *stencil = (snug_stencil){rows, widths, widths ? widths + rows : NULL, 0};
  for (int dy = 0; widths && dy < rows; dy++) {
    stencil->reach[dy] = (int)snug_max(0, half_width(self, outer, dy));
    stencil->hole[dy] = half_width(self, inner + self->slack, dy);
    stencil->size += (dy ? 2 : 1) * snug_min(self->columns, 2 * stencil->reach[dy] + 1);
  }
  return widths != NULL;
}

static bool make_stencils(snug_arena *arena, snug_lattice *self) {
  const snug_instance *instance = self->instance;
  bool done = true;
  for (int kind = 0; done && kind < self->kinds; kind++) {
    const snug_shape *own = &instance->items[kind].shape;
    done = make_stencil(arena, self, -INFINITY, own->radius + instance->gap / 2 + self->slack / 2,
                        &self->discs[kind]);
    for (int other = 0; done && other <= kind; other++) {
      const snug_shape *its = &instance->items[other].shape,
                       *outer = own->radius > its->radius ? own : its;
      bool nests = instance->nesting && own->radius != its->radius;
      double inside = nests
                          ? outer->inner_radius - snug_min(own->radius, its->radius) - instance->gap
                          : -INFINITY;
      snug_stencil *stencil = &self->conflicts[kind * self->kinds + other];
      done = make_stencil(arena, self, inside, own->radius + its->radius + instance->gap, stencil);
      self->conflicts[other * self->kinds + kind] = *stencil;
    }
  }
  return done;
}

static void set_values_and_counts(snug_run *run, snug_lattice *self, snug_lattice_options options) {
  for (int kind = 0; kind < self->kinds; kind++) {
    const snug_item *item = &self->instance->items[kind];
    int sites = 0;
    self->values[kind] = options.value ? 0 : item->value;
    for (int node = 0; node < self->nodes; node++) {
      sites += snug_lattice_allows(self, kind, node);
      if (options.value && snug_lattice_allows(self, kind, node) && snug_run_continues(run, 0)) {
        double value = options.value(options.context, kind, snug_lattice_point(self, node));
        self->site_values[kind * self->nodes + node] = value;
        self->values[kind] = snug_max(self->values[kind], value);
      }
    }
    self->least[kind] = self->instance->goal == SNUG_FILL ? item->min_count : 0;
    self->most[kind] = (int32_t)snug_min(
        sites,
        item->count == SNUG_ANY_COUNT && self->values[kind] == 0 ? item->min_count : item->count);
  }
}

bool snug_lattice_build(snug_run *run, const snug_instance *instance, int container,
                        snug_lattice_options options, snug_lattice *self, const char **refusal) {
  snug_arena *arena = &run->arena;
  *self = (snug_lattice){.instance = instance, .kinds = instance->item_count};
  place_nodes(self, &instance->containers[container], options);
  size_t kinds = (size_t)self->kinds;
  if ((double)self->columns * self->rows * snug_max(1, self->kinds) > MOST_SITES ||
      (double)(kinds * kinds) * (self->rows + 32) > MOST_STENCIL_ROWS) {
    *refusal = "needs a coarser grid or fewer items: nodes times items may be 2^23, and rows times "
               "items squared 2^24";
    return true;
  }
  self->nodes = self->columns * self->rows;
  self->room = SNUG_NEW(arena, double, (size_t)self->nodes);
  self->site_values = options.value ? SNUG_NEW(arena, double, kinds *(size_t)self->nodes) : NULL;
  self->values = SNUG_NEW(arena, double, kinds);
  self->least = SNUG_NEW(arena, int32_t, kinds);
  self->most = SNUG_NEW(arena, int32_t, kinds);
  self->conflicts = SNUG_NEW(arena, snug_stencil, kinds * kinds);
  self->discs = SNUG_NEW(arena, snug_stencil, kinds);
  if (arena->failed || !make_stencils(arena, self)) {
    return false;
  }
  measure_room(run, self, &instance->containers[container]);
  if (snug_run_stopped(run)) {
    self->slack = -INFINITY; /* not every obstacle was measured, so no site can be trusted */
  }
  set_values_and_counts(run, self, options);
  return true;
}
