/* A world's memory and variables, and the way from a state to a layout and back. */
#include "smooth/world.h"

#include "search/layout.h"

#include <string.h>

/* How many variables a state has before those of its contacts. */
static size_t saved_variables(const snug_smooth_world *self, int bodies) {
  return (size_t)self->first_body + (size_t)self->stride * (size_t)bodies;
}

static snug_smooth_state new_state(const snug_smooth_world *self, size_t variables) {
  return (snug_smooth_state){.items = SNUG_NEW(&self->run->arena, int32_t, (size_t)self->capacity),
                             .values = SNUG_NEW(&self->run->arena, double, variables),
                             .energy = INFINITY};
}

snug_smooth_state snug_smooth_new_state(const snug_smooth_world *self) {
  return new_state(self, saved_variables(self, self->capacity));
}

bool snug_smooth_world_init(snug_run *run, const snug_smooth_instance *scaled, int capacity,
                            snug_smooth_world *self) {
  const snug_instance *instance = scaled->instance;
  int clusters = instance->goal == SNUG_SPARSE ? instance->cluster_count : 0;
  size_t bodies = (size_t)capacity + (size_t)scaled->most_obstacles;
  size_t contacts = SMOOTH_CONTACTS_PER_BODY * bodies;
  *self = (snug_smooth_world){
      .instance = instance,
      .scaled = scaled,
      .container = scaled->containers,
      .growth = 1,
      .run = run,
      .capacity = capacity,
      .first_body = snug_smooth_cluster_line(0, clusters),
      .stride = scaled->all_circles ? 2 : 3,
      .height_variable = instance->goal == SNUG_AREA ? SMOOTH_HEIGHT : SMOOTH_SIZE,
      .lever = 1 + 0.5 * sqrt(capacity), /* about the distance of a body from the centre */
      .centring = scaled->most_obstacles > 0 ? 0 : 0.5,
      .bodies = SNUG_NEW(&run->arena, snug_smooth_body, bodies),
      .entries = SNUG_NEW(&run->arena, snug_entry, bodies),
      .contacts = SNUG_NEW(&run->arena, snug_smooth_contact, contacts),
      .contact_capacity = (int)contacts,
      .optimiser = {.function = snug_smooth_energy, .context = self}};
  bool has_lines = scaled->any_polygon || scaled->most_obstacles > 0;
  size_t variables = saved_variables(self, capacity) + (has_lines ? 2 * contacts : 0);
  self->now = new_state(self, variables);
  return snug_lbfgs_init(&run->arena, variables, &self->optimiser);
}

static void copy_state(const snug_smooth_world *self, snug_smooth_state *to,
                       const snug_smooth_state *from) {
  memcpy(to->items, from->items, (size_t)from->count * sizeof *to->items);
  memcpy(to->values, from->values, saved_variables(self, from->count) * sizeof *to->values);
  to->count = from->count;
  to->energy = from->energy;
}

void snug_smooth_save(const snug_smooth_world *self, snug_smooth_state *state) {
  copy_state(self, state, &self->now);
}

void snug_smooth_restore(snug_smooth_world *self, const snug_smooth_state *state) {
  copy_state(self, &self->now, state);
  self->listed = false;
}

void snug_smooth_set_position(snug_smooth_world *self, int body, snug_vec position) {
  snug_smooth_values(self, body)[SMOOTH_X] = position.x;
  snug_smooth_values(self, body)[SMOOTH_Y] = position.y;
  self->listed = false;
}

void snug_smooth_set_angle(snug_smooth_world *self, int body, double degrees) {
  if (!self->scaled->all_circles) {
    double radius = snug_smooth_form_of(self, body)->radius;
    snug_smooth_values(self, body)[SMOOTH_ANGLE] = degrees * SNUG_PI / 180 * radius;
  }
  self->listed = false;
}

snug_box snug_smooth_walls(const snug_smooth_world *self, const double *values) {
  snug_vec low = {0, 0}, size = self->container->size;
  if (isinf(size.x)) {
    size.x = values[SMOOTH_SIZE];
    low.x = -self->centring * size.x;
  }
  if (isinf(size.y)) {
    size.y = values[self->height_variable];
    low.y = -self->centring * size.y;
  }
  return (snug_box){low, snug_add(low, size)};
}

double snug_smooth_cost(const snug_smooth_world *self, const double *values) {
  switch (self->instance->goal) {
  case SNUG_STRIP:
  case SNUG_SQUARE:
  case SNUG_DISC:
    return values[SMOOTH_SIZE];
  case SNUG_AREA:
    return sqrt(snug_max(values[SMOOTH_SIZE], SMOOTH_LEAST_SIDE) *
                snug_max(values[SMOOTH_HEIGHT], SMOOTH_LEAST_SIDE));
  case SNUG_SPARSE:
    return -values[SMOOTH_SIZE];
  default:
    return 0;
  }
}

void snug_smooth_pose_bodies(snug_smooth_world *self, const double *values) {
  for (int i = 0; i < self->now.count; i++) {
    const double *own = values + saved_variables(self, i);
    snug_smooth_body *body = &self->bodies[i];
    body->form = snug_smooth_form_of(self, i);
    body->position = (snug_vec){own[SMOOTH_X], own[SMOOTH_Y]};
    body->scale = self->growth;
    body->force = (snug_vec){0, 0};
    body->torque = 0;
    double angle = body->form->kind == SMOOTH_CIRCLE ? 0 : own[SMOOTH_ANGLE] / body->form->radius;
    body->turn = angle == 0 ? (snug_vec){1, 0} : snug_direction(angle);
  }
}

/* An angle from an item's list has been rounded on its way through radians, so it is matched to
 * the list again. */
static double degrees_of(const snug_smooth_world *self, int body) {
  const snug_smooth_form *form = snug_smooth_form_of(self, body);
  const snug_angles *angles = self->instance->items[self->now.items[body]].angles;
  double degrees = 0, nearest = angles->degrees[0];
  if (form->kind != SMOOTH_CIRCLE) {
    double radians = snug_smooth_values(self, body)[SMOOTH_ANGLE] / form->radius;
    degrees = snug_angle_wrap(radians * 180 / SNUG_PI);
  }
  for (int i = 1; i < angles->count; i++) {
    double error = fabs(remainder(angles->degrees[i] - degrees, 360));
    if (error < fabs(remainder(nearest - degrees, 360))) {
      nearest = angles->degrees[i];
    }
  }
  return form->spins ? degrees : nearest;
}

void snug_smooth_add_to_layout(const snug_smooth_world *self, snug_layout *layout) {
  snug_vec low = snug_smooth_walls(self, self->now.values).min;
  for (int i = 0; i < self->now.count; i++) {
    int32_t item = self->now.items[i];
    double degrees = degrees_of(self, i);
    snug_pose pose = snug_shape_pose(&self->instance->items[item].shape, (snug_vec){0, 0}, degrees);
    snug_vec from_corner = snug_sub(snug_smooth_position(self, i), low);
    snug_vec centre =
        snug_add(self->container->origin, snug_times(from_corner, self->scaled->unit));
    snug_vec own_centre = snug_rotate(self->scaled->forms[item].centre, snug_turn(degrees));
    snug_vec position = snug_sub(snug_sub(centre, own_centre), pose.shift);
    snug_layout_add(layout, (snug_placement){item, .position = position, .angle = degrees});
  }
}

void snug_smooth_read_placement(snug_smooth_world *self, int body, snug_placement placement) {
  const snug_shape *shape = &self->instance->items[placement.item].shape;
  snug_pose pose = snug_shape_pose(shape, placement.position, placement.angle);
  snug_vec centre = snug_apply(pose, self->scaled->forms[placement.item].centre);
  centre = snug_times(snug_sub(centre, self->container->origin), 1 / self->scaled->unit);
  snug_vec low = snug_smooth_walls(self, self->now.values).min;
  self->now.items[body] = placement.item;
  snug_smooth_set_position(self, body, snug_add(low, centre));
  snug_smooth_set_angle(self, body, placement.angle);
}

void snug_smooth_read_layout(snug_smooth_world *self, snug_layout layout) {
  self->now.count = (int)snug_min((double)layout.count, self->capacity);
  self->listed = false;
  for (int i = 0; i < self->now.count; i++) {
    snug_smooth_read_placement(self, i, layout.placements[i]);
  }
}
