#include "smooth/model.h"

#include <string.h>

enum { CONTACTS_PER_BODY = 32 };

bool snug_state_init(snug_arena *arena, const snug_model *model, snug_state *state) {
  *state = (snug_state){
      0, SNUG_NEW(arena, int32_t, (size_t)model->capacity),
      SNUG_NEW(arena, double, (size_t)model->first_body + 3 * (size_t)model->capacity), INFINITY};
  return !arena->failed;
}

bool snug_model_init(snug_run *run, const snug_forms *forms, int capacity, snug_model *self) {
  const snug_instance *instance = forms->instance;
  snug_arena *arena = &run->arena;
  size_t all = (size_t)capacity + (size_t)forms->most_fixtures, contacts = CONTACTS_PER_BODY * all;
  *self = (snug_model){.forms = forms,
                       .room = forms->rooms,
                       .growth = 1,
                       .run = run,
                       .stride = forms->all_round ? 2 : 3,
                       .first_body = instance->goal == SNUG_SPARSE
                                         ? snug_cluster_line(0, instance->cluster_count)
                                         : 2,
                       .capacity = capacity,
                       .lever = 1 + 0.5 * sqrt(capacity),
                       .centring = forms->most_fixtures ? 0 : 0.5,
                       .bodies = SNUG_NEW(arena, snug_body, all),
                       .entries = SNUG_NEW(arena, snug_entry, all),
                       .contacts = SNUG_NEW(arena, snug_contact, contacts),
                       .contact_capacity = (int)contacts,
                       .optimiser = {.function = snug_model_energy}};
  size_t variables = (size_t)self->first_body + 3 * (size_t)capacity +
                     (forms->any_cornered || forms->most_fixtures ? 2 * contacts : 0);
  self->now = (snug_state){0, SNUG_NEW(arena, int32_t, (size_t)capacity),
                           SNUG_NEW(arena, double, variables), INFINITY};
  return snug_lbfgs_init(arena, variables, &self->optimiser);
}

void snug_state_copy(const snug_model *model, snug_state *to, const snug_state *from) {
  memcpy(to->items, from->items, (size_t)from->count * sizeof *to->items);
  memcpy(to->values, from->values,
         ((size_t)model->first_body + (size_t)model->stride * (size_t)from->count) *
             sizeof *to->values);
  to->count = from->count;
  to->energy = from->energy;
}

void snug_model_restore(snug_model *self, const snug_state *state) {
  snug_state_copy(self, &self->now, state);
  self->listed = false;
}

snug_box snug_model_walls(const snug_model *self, const double *values) {
  snug_vec size = self->room->size,
           open = {values[0], values[self->forms->instance->goal == SNUG_AREA]};
  snug_vec low = {isinf(size.x) ? -self->centring * open.x : 0,
                  isinf(size.y) ? -self->centring * open.y : 0};
  return (snug_box){low, snug_add(low, (snug_vec){isinf(size.x) ? open.x : size.x,
                                                  isinf(size.y) ? open.y : size.y})};
}

double snug_model_cost(const snug_model *self, const double *values) {
  switch (self->forms->instance->goal) {
  case SNUG_STRIP:
  case SNUG_SQUARE:
    return values[0];
  case SNUG_AREA:
    return sqrt(snug_max(values[0], 0.01) * snug_max(values[1], 0.01));
  case SNUG_SPARSE:
    return -values[0];
  default:
    return 0;
  }
}

void snug_model_pose(snug_model *self, const double *values) {
  values += self->first_body;
  for (int i = 0; i < self->now.count; i++, values += self->stride) {
    snug_body *body = &self->bodies[i];
    body->form = snug_body_form(self, i);
    body->position = (snug_vec){values[0], values[1]};
    body->force = (snug_vec){0, 0};
    body->torque = body->stress = 0;
    double angle = body->form->kind == SNUG_ROUND ? 0 : values[2] / body->form->radius;
    body->turn = angle == 0 ? (snug_vec){1, 0} : (snug_vec){cos(angle), sin(angle)};
  }
}

/* An angle from a list has been through radians, so it is matched to the list again. */
static double degrees_of(const snug_model *self, int body) {
  const snug_form *form = snug_body_form(self, body);
  const snug_angles *angles = self->forms->instance->items[self->now.items[body]].angles;
  double degrees =
      form->kind == SNUG_ROUND
          ? 0
          : snug_angle_wrap(snug_body_values(self, body)[2] / form->radius * 180 / SNUG_PI);
  double nearest = angles->degrees[0];
  for (int i = 1; i < angles->count; i++) {
    nearest =
        fabs(remainder(angles->degrees[i] - degrees, 360)) < fabs(remainder(nearest - degrees, 360))
            ? angles->degrees[i]
            : nearest;
  }
  return form->spins ? degrees : nearest;
}

void snug_model_placements(const snug_model *self, int32_t bin, snug_placement *placements) {
  snug_vec low = snug_model_walls(self, self->now.values).min;
  for (int i = 0; i < self->now.count; i++) {
    const snug_shape *shape = &self->forms->instance->items[self->now.items[i]].shape;
    const double *values = snug_body_values(self, i);
    double degrees = degrees_of(self, i);
    snug_vec centre =
        snug_add(self->room->origin,
                 snug_times(snug_sub((snug_vec){values[0], values[1]}, low), self->forms->unit));
    snug_vec origin =
        snug_sub(centre, snug_rotate(snug_body_form(self, i)->centre, snug_turn(degrees)));
    placements[i] = (snug_placement){
        self->now.items[i], bin,
        snug_sub(origin, snug_shape_pose(shape, (snug_vec){0, 0}, degrees).shift), degrees};
  }
}

void snug_model_adopt(snug_model *self, snug_layout layout) {
  self->now.count = (int)snug_min((double)layout.count, self->capacity);
  self->listed = false;
  snug_vec low = snug_model_walls(self, self->now.values).min;
  for (int i = 0; i < self->now.count; i++) {
    const snug_placement *placement = &layout.placements[i];
    const snug_form *form = &self->forms->items[self->now.items[i] = placement->item];
    snug_pose pose = snug_shape_pose(&self->forms->instance->items[placement->item].shape,
                                     placement->position, placement->angle);
    snug_vec centre =
        snug_add(low, snug_times(snug_sub(snug_apply(pose, form->centre), self->room->origin),
                                 1 / self->forms->unit));
    double own[] = {centre.x, centre.y, placement->angle * SNUG_PI / 180 * form->radius};
    memcpy(snug_body_values(self, i), own, (size_t)self->stride * sizeof *own);
  }
}
