#include "smooth/model.h"

#include <string.h>

enum { MOST_NEWTON_STEPS = 8, MOST_RIM_STEPS = 12 };

/* One evaluation. A body's `force` and `torque` gather its share of the gradient. */
typedef struct tally {
  snug_model *model;
  const double *values;
  double *gradient;
  double energy, worst, work;
} tally;

/* What pressing bodies against a line does to that line. */
typedef struct thrust {
  double total;  /* the gradient along its normal, with the sign reversed */
  double moment; /* the gradient of its angle about the origin */
} thrust;

static double scale_of(const tally *self, const snug_body *body) {
  return body < self->model->bodies + self->model->now.count ? self->model->growth : 1;
}

/* The point of a curved body furthest along a unit vector, from its centre. */
static inline snug_vec curved_support(const snug_body *body, double scale, snug_vec direction) {
  snug_vec axes = body->form->axes;
  if (body->form->kind == SNUG_ROUND) {
    return snug_times(direction, scale * axes.x);
  }
  snug_vec own = snug_unrotate(direction, body->turn), stretched = {own.x * axes.x, own.y * axes.y};
  double factor = scale / snug_length(stretched);
  return snug_rotate((snug_vec){axes.x * stretched.x * factor, axes.y * stretched.y * factor},
                     body->turn);
}

/* Counts a violation at the point `arm` of a body, which grows as the body moves along `direction`.
 */
static inline void push(tally *self, snug_body *body, snug_vec arm, snug_vec direction,
                        double depth) {
  self->energy += depth * depth;
  self->worst = snug_max(self->worst, depth);
  body->force = snug_add(body->force, snug_times(direction, 2 * depth));
  body->torque += 2 * depth * snug_cross(arm, direction);
  body->stress += depth;
}

/* For a body whose centre is `beyond` the line. Each corner counts by itself, which keeps the
 * function smooth when an edge lies flat on the line. */
static void press_on_line(tally *self, snug_body *body, snug_vec direction, double beyond,
                          thrust *line) {
  const snug_form *form = body->form;
  double scale = scale_of(self, body);
  for (int i = 0; i < (form->kind == SNUG_CORNERED ? form->corner_count : 1); i++) {
    snug_vec arm = form->kind == SNUG_CORNERED
                       ? snug_rotate(snug_times(form->corners[i], scale), body->turn)
                       : curved_support(body, scale, direction);
    double depth = beyond + snug_dot(arm, direction);
    if (depth > 0) {
      push(self, body, arm, direction, depth);
      line->total += 2 * depth;
      line->moment += 2 * depth * snug_cross(direction, snug_add(body->position, arm));
    }
  }
  self->work += 6 + 3 * form->corner_count;
}

/* Keeps a body where `direction` times a point is at most `limit`. */
static inline void keep_behind(tally *self, snug_body *body, snug_vec direction, double limit,
                               thrust *line) {
  double beyond = snug_dot(body->position, direction) - limit;
  if (beyond + body->form->radius > 0) {
    press_on_line(self, body, direction, beyond, line);
  }
}

/* The line is turned from the contact's direction, and offset from the first body's centre. */
static void part_by_line(tally *self, const snug_contact *contact, double distance) {
  snug_body *one = &self->model->bodies[contact->one],
            *other = &self->model->bodies[contact->other];
  double lever = one->form->radius, slant = self->values[contact->line] / lever,
         shrink = 1 / sqrt(1 + slant * slant);
  snug_vec direction = snug_rotate(contact->direction, (snug_vec){shrink, slant * shrink});
  double offset = snug_dot(one->position, direction) + self->values[contact->line + 1];
  thrust near = {0, 0}, far = {0, 0};
  keep_behind(self, one, direction, offset - distance / 2, &near);
  keep_behind(self, other, snug_times(direction, -1), -offset - distance / 2, &far);
  double along = far.total - near.total;
  one->force = snug_add(one->force, snug_times(direction, along));
  self->gradient[contact->line] =
      (near.moment + far.moment + along * snug_cross(direction, one->position)) * shrink * shrink /
      lever;
  self->gradient[contact->line + 1] = along;
  self->work += 20;
}

static double curvature_radius(const snug_body *body, double scale, double reach) {
  double product = scale * scale * body->form->axes.x * body->form->axes.y;
  return product * product / (reach * reach * reach);
}

/* Newton steps find the direction of least overlap. At its best, turning it changes nothing, so it
 * adds no term to the gradient. */
static void part_curved(tally *self, snug_contact *contact, double distance) {
  snug_body *one = &self->model->bodies[contact->one],
            *other = &self->model->bodies[contact->other];
  double scale = self->model->growth, other_scale = scale_of(self, other);
  snug_vec between = snug_sub(other->position, one->position), direction = contact->direction;
  double squared = snug_dot(between, between),
         reach = scale * one->form->radius + other_scale * other->form->radius + distance;
  if (squared >= reach * reach) {
    return;
  }
  snug_vec near = {0, 0}, far = {0, 0};
  double depth;
  if (one->form->kind == SNUG_ROUND && other->form->kind == SNUG_ROUND) {
    double length = sqrt(squared);
    direction = length > 0 ? snug_times(between, 1 / length) : direction;
    depth = reach - length;
  } else {
    direction = snug_dot(direction, between) > 0 || squared == 0
                    ? direction
                    : snug_times(between, 1 / sqrt(squared));
    for (int step = 0;; step++, self->work += 40) {
      near = curved_support(one, scale, direction);
      far = curved_support(other, other_scale, direction);
      snug_vec excess = snug_sub(snug_add(near, far), between);
      double overlap = snug_dot(excess, direction), slope = snug_cross(direction, excess);
      depth = overlap + distance;
      if (depth <= 0 || slope * slope < 1e-11 * depth || step == MOST_NEWTON_STEPS) {
        break;
      }
      double bend = curvature_radius(one, scale, snug_dot(near, direction)) +
                    curvature_radius(other, other_scale, snug_dot(far, direction));
      double turn = snug_max(-0.4, snug_min(0.4, -slope / snug_max(bend - overlap, 0.3 * bend)));
      direction = snug_rotate(direction, (snug_vec){1, turn});
      direction = snug_times(direction, 1 / snug_length(direction));
    }
    contact->direction = direction;
  }
  if (depth > 0) {
    push(self, one, near, direction, depth);
    push(self, other, snug_times(far, -1), snug_times(direction, -1), depth);
    self->energy -= depth * depth;
  }
  self->work += 6;
}

static void keep_in_disc(tally *self, snug_body *body, double margin) {
  const snug_form *form = body->form;
  double radius = self->model->room->radius, scale = self->model->growth;
  snug_vec centre = snug_sub(body->position, (snug_vec){radius, radius});
  int points = form->kind == SNUG_CORNERED ? form->corner_count : form->kind == SNUG_OVAL ? 2 : 1;
  snug_vec first = {0, 0};
  for (int i = 0; i < points && snug_length(centre) + scale * form->radius + margin > radius; i++) {
    snug_vec arm = form->kind == SNUG_CORNERED   ? form->corners[i]
                   : form->axes.x > form->axes.y ? (snug_vec){form->radius, 0}
                                                 : (snug_vec){0, form->radius};
    arm = form->kind == SNUG_ROUND
              ? (snug_vec){1e-300, 0}
              : snug_rotate(snug_times(arm, i && form->kind == SNUG_OVAL ? -scale : scale),
                            body->turn);
    /* An ellipse may reach furthest near either end, and each is followed outward. */
    for (int step = 0;
         form->kind != SNUG_CORNERED && step < (form->kind == SNUG_OVAL ? 4 * MOST_RIM_STEPS : 1);
         step++, self->work += 20) {
      snug_vec point = snug_add(centre, arm);
      arm = curved_support(body, scale,
                           snug_length(point) > 0 ? snug_times(point, 1 / snug_length(point))
                                                  : (snug_vec){1, 0});
    }
    snug_vec point = snug_add(centre, arm);
    bool repeats =
        i > 0 && form->kind == SNUG_OVAL && snug_length(snug_sub(arm, first)) < 0.1 * form->radius;
    first = i == 0 ? arm : first;
    if (!repeats && snug_length(point) + margin > radius) {
      push(self, body, arm, snug_times(point, 1 / snug_length(point)),
           snug_length(point) + margin - radius);
    }
  }
}

/* Returns the thrust on all four walls together. */
static double keep_in_box(tally *self, double margin) {
  snug_model *model = self->model;
  snug_box walls = snug_model_walls(model, self->values);
  thrust left = {0, 0}, right = {0, 0}, bottom = {0, 0}, top = {0, 0};
  for (snug_body *body = model->bodies; body < model->bodies + model->now.count; body++) {
    keep_behind(self, body, (snug_vec){-1, 0}, -walls.min.x - margin, &left);
    keep_behind(self, body, (snug_vec){1, 0}, walls.max.x - margin, &right);
    keep_behind(self, body, (snug_vec){0, -1}, -walls.min.y - margin, &bottom);
    keep_behind(self, body, (snug_vec){0, 1}, walls.max.y - margin, &top);
  }
  double low = model->centring, high = 1 - low;
  self->gradient[0] -= isinf(model->room->size.x) ? low * left.total + high * right.total : 0;
  self->gradient[model->forms->instance->goal == SNUG_AREA] -=
      isinf(model->room->size.y) ? low * bottom.total + high * top.total : 0;
  return left.total + right.total + bottom.total + top.total;
}

/* Lines turn about the container's centre. */
static void part_clusters(tally *self) {
  snug_model *model = self->model;
  int clusters = model->forms->instance->cluster_count;
  snug_vec pivot = snug_times(model->room->size, 0.5);
  double half = self->values[0] / 2 + model->padding;
  for (int start = 0, end; start < model->now.count; start = end) {
    int own = snug_body_cluster(model, start);
    for (end = start; end < model->now.count && snug_body_cluster(model, end) == own; end++) {
    }
    for (int other = 0; other < clusters; other++) {
      int line = own < other ? snug_cluster_line(own, other) : snug_cluster_line(other, own);
      if (other != own) {
        double side = own < other ? 1 : -1, angle = self->values[line] / model->lever;
        snug_vec direction = {side * cos(angle), side * sin(angle)};
        double limit = snug_dot(pivot, direction) + side * self->values[line + 1] - half;
        thrust on_line = {0, 0};
        for (int i = start; i < end; i++) {
          keep_behind(self, &model->bodies[i], direction, limit, &on_line);
        }
        self->gradient[line] +=
            (on_line.moment - on_line.total * snug_cross(direction, pivot)) / model->lever;
        self->gradient[line + 1] -= side * on_line.total;
        self->gradient[0] += on_line.total / 2;
        self->work += 25 + 1.5 * (end - start);
      }
    }
  }
}

static void keep_at_most(tally *self, int variable, double sign, double limit) {
  double excess = snug_max(0, sign * (self->values[variable] - limit) + self->model->padding);
  self->energy += excess * excess;
  self->worst = snug_max(self->worst, excess);
  self->gradient[variable] += 2 * sign * excess;
}

static void add_objective(tally *self) {
  snug_model *model = self->model;
  const snug_instance *instance = model->forms->instance;
  double cost = snug_model_cost(model, self->values), pressure = model->pressure;
  self->energy += pressure * cost;
  if (instance->goal == SNUG_AREA) {
    for (int side = 0; side < 2; side++) {
      self->gradient[side] +=
          self->values[side] > 0.01 ? pressure * cost / (2 * self->values[side]) : 0;
      keep_at_most(self, side, 1, side ? model->room->limit.y : model->room->limit.x);
    }
  } else if (instance->goal == SNUG_SPARSE) {
    self->gradient[0] +=
        (instance->clusters_only ? 0 : keep_in_box(self, self->values[0] + model->padding)) -
        pressure;
    part_clusters(self);
  } else if (instance->goal == SNUG_STRIP || instance->goal == SNUG_SQUARE) {
    self->gradient[0] += pressure;
  }
}

double snug_model_energy(void *context, const double *values, double *gradient) {
  snug_model *model = context;
  const snug_instance *instance = model->forms->instance;
  tally self = {
      model,
      values,
      gradient,
      0,
      0,
      60 + (model->stride == 2 ? 10.0 : 30.0) * model->now.count + 2.0 * model->contact_count};
  snug_model_pose(model, values);
  memset(gradient, 0, (size_t)model->first_body * sizeof *gradient);
  for (snug_contact *contact = model->contacts; contact < model->contacts + model->contact_count;
       contact++) {
    if (contact->line) {
      part_by_line(&self, contact, contact->distance + 2 * model->padding);
    } else {
      part_curved(&self, contact, contact->distance + model->padding);
    }
  }
  double margin = model->forms->margin + model->padding;
  for (int i = 0; model->room->radius > 0 && i < model->now.count; i++) {
    keep_in_disc(&self, &model->bodies[i], margin);
  }
  if (model->room->radius == 0 &&
      (instance->goal != SNUG_SPARSE || instance->clusters_only || instance->margin > 0)) {
    keep_in_box(&self, margin);
  }
  add_objective(&self);
  gradient += model->first_body;
  for (const snug_body *body = model->bodies; body < model->bodies + model->now.count;
       body++, gradient += model->stride) {
    gradient[0] = body->force.x;
    gradient[1] = body->force.y;
    if (model->stride == 3) {
      gradient[2] = body->form->spins ? body->torque / body->form->radius : 0;
    }
  }
  model->worst = model->overflowed ? INFINITY : self.worst;
  model->work += self.work;
  return self.energy;
}
