/* The energy of a world, and its gradient. A violation is a depth: how far a body reaches into
 * another, or across a line or a wall. Each adds its square to the energy, and its derivative to
 * the force and torque of the bodies and to the variables of the line. At the end the forces and
 * torques are copied into the gradient. The energy is continuous, and is just the pressure times
 * the cost when nothing is violated. */
#include "smooth/world.h"

#include <string.h>

typedef struct evaluation {
  snug_smooth_world *world;
  const double *values;
  double *gradient;
  double energy, worst, work;
} evaluation;

/* What the bodies that cross a line do to it. */
typedef struct line_load {
  double force;  /* how fast the energy falls as the line moves along its normal */
  double moment; /* how fast it rises as the line turns about the origin */
} line_load;

/* The point of a curved body that lies furthest along a unit vector, measured from its centre. */
static inline snug_vec curved_support(const snug_smooth_body *body, snug_vec direction) {
  snug_vec axes = body->form->semi_axes;
  if (body->form->kind == SMOOTH_CIRCLE) {
    return snug_times(direction, body->scale * axes.x);
  }
  snug_vec own = snug_unrotate(direction, body->turn), stretched = {own.x * axes.x, own.y * axes.y};
  double factor = body->scale / snug_length(stretched);
  return snug_rotate((snug_vec){axes.x * stretched.x * factor, axes.y * stretched.y * factor},
                     body->turn);
}

/* A polygon's corner, measured from its centre. */
static inline snug_vec corner_of(const snug_smooth_body *body, int index) {
  return snug_rotate(snug_times(body->form->corners[index], body->scale), body->turn);
}

/* Counts a violation at the point `arm` of a body. It deepens as the body moves along `normal`. */
static inline void add_violation(evaluation *self, snug_smooth_body *body, snug_vec arm,
                                 snug_vec normal, double depth) {
  self->energy += depth * depth;
  self->worst = snug_max(self->worst, depth);
  body->force = snug_add(body->force, snug_times(normal, 2 * depth));
  body->torque += 2 * depth * snug_cross(arm, normal);
}

/* The body's centre lies `beyond` the line. Each corner of a polygon counts by itself, which keeps
 * the energy smooth when an edge lies flat on the line. */
static void press_on_line(evaluation *self, snug_smooth_body *body, snug_vec normal, double beyond,
                          line_load *load) {
  bool is_polygon = body->form->kind == SMOOTH_POLYGON;
  int points = is_polygon ? body->form->corner_count : 1;
  for (int i = 0; i < points; i++) {
    snug_vec arm = is_polygon ? corner_of(body, i) : curved_support(body, normal);
    double depth = beyond + snug_dot(arm, normal);
    if (depth > 0) {
      add_violation(self, body, arm, normal, depth);
      load->force += 2 * depth;
      load->moment += 2 * depth * snug_cross(normal, snug_add(body->position, arm));
    }
  }
  self->work += 6 + 3 * body->form->corner_count;
}

/* Keeps a body among the points whose dot product with `normal` is at most `limit`. */
static inline void keep_behind(evaluation *self, snug_smooth_body *body, snug_vec normal,
                               double limit, line_load *load) {
  double beyond = snug_dot(body->position, normal) - limit;
  if (beyond + body->form->radius > 0) {
    press_on_line(self, body, normal, beyond, load);
  }
}

/* The line's variables slant it from the contact's direction, and offset it from the centre of the
 * first body. So the line moves with that body, which therefore feels the line's load too. */
static void separate_by_line(evaluation *self, const snug_smooth_contact *contact) {
  snug_smooth_body *one = &self->world->bodies[contact->one];
  snug_smooth_body *other = &self->world->bodies[contact->other];
  double distance = contact->distance + 2 * self->world->padding, lever = one->form->radius;
  double slant = self->values[contact->line] / lever, cosine = 1 / sqrt(1 + slant * slant);
  snug_vec normal = snug_rotate(contact->direction, (snug_vec){cosine, slant * cosine});
  double offset = snug_dot(one->position, normal) + self->values[contact->line + 1];
  line_load near = {0, 0}, far = {0, 0};
  keep_behind(self, one, normal, offset - distance / 2, &near);
  keep_behind(self, other, snug_times(normal, -1), -offset - distance / 2, &far);
  double force = far.force - near.force;
  double moment = near.moment + far.moment + force * snug_cross(normal, one->position);
  one->force = snug_add(one->force, snug_times(normal, force));
  self->gradient[contact->line] = moment * cosine * cosine / lever;
  self->gradient[contact->line + 1] = force;
  self->work += 20;
}

/* The radius of curvature of a curved body, at the point where its support function is `reach`. */
static double curvature_radius(const snug_smooth_body *body, double reach) {
  double product = body->scale * body->scale * body->form->semi_axes.x * body->form->semi_axes.y;
  return product * product / (reach * reach * reach);
}

/* Newton steps find the direction in which two curved bodies overlap least. There a small turn of
 * the direction changes nothing, so it adds no term to the gradient. */
static void separate_curved(evaluation *self, snug_smooth_contact *contact) {
  snug_smooth_body *one = &self->world->bodies[contact->one];
  snug_smooth_body *other = &self->world->bodies[contact->other];
  snug_vec between = snug_sub(other->position, one->position), normal = contact->direction;
  double distance = contact->distance + self->world->padding, squared = snug_dot(between, between);
  double reach = one->scale * one->form->radius + other->scale * other->form->radius + distance;
  if (squared >= reach * reach) {
    return;
  }
  snug_vec near = {0, 0}, far = {0, 0};
  double depth;
  if (one->form->kind == SMOOTH_CIRCLE && other->form->kind == SMOOTH_CIRCLE) {
    double length = sqrt(squared);
    normal = length > 0 ? snug_times(between, 1 / length) : normal;
    depth = reach - length;
  } else {
    if (snug_dot(normal, between) <= 0 && squared > 0) {
      normal = snug_times(between, 1 / sqrt(squared));
    }
    for (int step = 0;; step++) {
      near = curved_support(one, normal);
      far = curved_support(other, normal);
      snug_vec excess = snug_sub(snug_add(near, far), between);
      double overlap = snug_dot(excess, normal), slope = snug_cross(normal, excess);
      depth = overlap + distance;
      if (depth <= 0 || slope * slope < SNUG_SMOOTH_FLAT * depth || step == SMOOTH_NEWTON_STEPS) {
        break;
      }
      double bend = curvature_radius(one, snug_dot(near, normal)) +
                    curvature_radius(other, snug_dot(far, normal));
      double turn = -slope / snug_max(bend - overlap, SMOOTH_LEAST_BEND * bend);
      turn = snug_max(-SMOOTH_NEWTON_TURN, snug_min(SMOOTH_NEWTON_TURN, turn));
      normal = snug_rotate(normal, (snug_vec){1, turn});
      normal = snug_times(normal, 1 / snug_length(normal));
      self->work += 40;
    }
    contact->direction = normal;
  }
  if (depth > 0) {
    add_violation(self, one, near, normal, depth);
    add_violation(self, other, snug_times(far, -1), snug_times(normal, -1), depth);
    self->energy -= depth * depth; /* both bodies feel it, but it counts once */
  }
  self->work += 6;
}

/* Slides the point `arm` along a curved body, towards the rim of a round container. In this and the
 * next two functions, `centre` is the body's, measured from the container's. */
static snug_vec slide_outward(evaluation *self, const snug_smooth_body *body, snug_vec centre,
                              snug_vec arm, int steps) {
  for (int step = 0; step < steps; step++) {
    snug_vec point = snug_add(centre, arm);
    double length = snug_length(point);
    arm = curved_support(body, length > 0 ? snug_times(point, 1 / length) : (snug_vec){1, 0});
  }
  self->work += 20 * steps;
  return arm;
}

/* The exact point, since sliding barely moves where an ellipse curves as the rim does. With the
 * semi-axes a >= b and the centre at (u, v) along them, the point is (a^2 u / s, b^2 v / (s + d))
 * for d = a^2 - b^2. Newton's method finds the s that puts it on the ellipse, from below. */
static snug_vec outermost_of_ellipse(evaluation *self, const snug_smooth_body *body,
                                     snug_vec centre) {
  snug_vec axes = snug_times(body->form->semi_axes, body->scale);
  snug_vec long_axis = axes.x >= axes.y ? body->turn : (snug_vec){-body->turn.y, body->turn.x};
  snug_vec offset = snug_unrotate(centre, long_axis);
  double a = snug_max(axes.x, axes.y), b = snug_min(axes.x, axes.y), d = a * a - b * b;
  double s = snug_max(SNUG_TINY, snug_max(a * fabs(offset.x), b * fabs(offset.y) - d));
  double cosine = 0, sine = 0;
  for (int step = 0; step < SMOOTH_RIM_STEPS; step++) {
    cosine = a * offset.x / s;
    sine = b * offset.y / (s + d);
    double excess = cosine * cosine + sine * sine - 1;
    self->work += 10;
    if (excess <= SNUG_ROUNDING) {
      break;
    }
    s += excess / (2 * (cosine * cosine / s + sine * sine / (s + d)));
  }
  cosine = copysign(sqrt(snug_max(0, 1 - sine * sine)), offset.x);
  return snug_rotate((snug_vec){a * cosine, b * sine}, long_axis);
}

static void press_on_rim(evaluation *self, snug_smooth_body *body, snug_vec centre, snug_vec arm,
                         double margin) {
  snug_vec point = snug_add(centre, arm);
  double length = snug_length(point);
  double depth = length + margin - snug_smooth_radius(self->world, self->values);
  if (depth > 0) {
    self->gradient[SMOOTH_SIZE] -= self->world->instance->goal == SNUG_DISC ? depth : 0;
    add_violation(self, body, arm, snug_times(point, 1 / length), depth);
  }
}

static void keep_in_disc(evaluation *self, snug_smooth_body *body, double margin) {
  const snug_smooth_form *form = body->form;
  double radius = snug_smooth_radius(self->world, self->values), reach = body->scale * form->radius;
  double middle = self->world->container->radius; /* 0 for an open disc, which is on the origin */
  snug_vec centre = snug_sub(body->position, (snug_vec){middle, middle});
  if (snug_length(centre) + reach + margin <= radius) {
    return;
  }
  if (form->kind == SMOOTH_CIRCLE) {
    snug_vec arm = slide_outward(self, body, centre, (snug_vec){SNUG_TINY, 0}, 1);
    press_on_rim(self, body, centre, arm, margin);
  } else if (form->kind == SMOOTH_ELLIPSE) {
    /* The ellipse may also reach the rim near its other end, which is followed outward. */
    snug_vec first = outermost_of_ellipse(self, body, centre);
    bool is_wide = form->semi_axes.x > form->semi_axes.y;
    snug_vec end = snug_rotate(is_wide ? (snug_vec){reach, 0} : (snug_vec){0, reach}, body->turn);
    snug_vec other_end = snug_times(end, snug_dot(end, first) > 0 ? -1 : 1);
    snug_vec second = slide_outward(self, body, centre, other_end, SMOOTH_RIM_STEPS);
    press_on_rim(self, body, centre, first, margin);
    if (snug_length(snug_sub(second, first)) >= SMOOTH_SAME_RIM_POINT * form->radius) {
      press_on_rim(self, body, centre, second, margin);
    }
  }
  for (int i = 0; i < form->corner_count; i++) {
    press_on_rim(self, body, centre, corner_of(body, i), margin);
  }
}

/* Returns the force on all four walls together. */
static double keep_in_box(evaluation *self, double margin) {
  snug_smooth_world *world = self->world;
  snug_box walls = snug_smooth_walls(world, self->values);
  line_load left = {0, 0}, right = {0, 0}, bottom = {0, 0}, top = {0, 0};
  for (snug_smooth_body *body = world->bodies; body < world->bodies + world->now.count; body++) {
    keep_behind(self, body, (snug_vec){-1, 0}, -walls.min.x - margin, &left);
    keep_behind(self, body, (snug_vec){1, 0}, walls.max.x - margin, &right);
    keep_behind(self, body, (snug_vec){0, -1}, -walls.min.y - margin, &bottom);
    keep_behind(self, body, (snug_vec){0, 1}, walls.max.y - margin, &top);
  }
  double low = world->centring, high = 1 - low; /* how far each wall moves as the size grows */
  if (isinf(world->container->size.x)) {
    self->gradient[SMOOTH_SIZE] -= low * left.force + high * right.force;
  }
  if (isinf(world->container->size.y)) {
    self->gradient[world->height_variable] -= low * bottom.force + high * top.force;
  }
  return left.force + right.force + bottom.force + top.force;
}

/* Keeps the bodies of one cluster, from `first` up to `end`, half the clearance away from each of
 * its lines. These turn about the container's centre. */
static void separate_cluster(evaluation *self, int first, int end) {
  snug_smooth_world *world = self->world;
  int own = snug_smooth_cluster(world, first);
  snug_vec pivot = snug_times(world->container->size, 0.5);
  double distance = self->values[SMOOTH_SIZE] / 2 + world->padding;
  for (int other = 0; other < world->instance->cluster_count; other++) {
    if (other == own) {
      continue;
    }
    int line =
        own < other ? snug_smooth_cluster_line(own, other) : snug_smooth_cluster_line(other, own);
    double side = own < other ? 1 : -1, angle = self->values[line] / world->lever;
    snug_vec normal = snug_times(snug_direction(angle), side);
    double limit = snug_dot(pivot, normal) + side * self->values[line + 1] - distance;
    line_load load = {0, 0};
    for (int i = first; i < end; i++) {
      keep_behind(self, &world->bodies[i], normal, limit, &load);
    }
    self->gradient[line] += (load.moment - load.force * snug_cross(normal, pivot)) / world->lever;
    self->gradient[line + 1] -= side * load.force;
    self->gradient[SMOOTH_SIZE] += load.force / 2;
    self->work += 25 + 1.5 * (end - first);
  }
}

/* For "sparse": keeps the clearance between clusters, and between them and the walls. */
static void keep_clearance(evaluation *self) {
  snug_smooth_world *world = self->world;
  double clearance = self->values[SMOOTH_SIZE] + world->padding;
  double on_walls = world->instance->clusters_only ? 0 : keep_in_box(self, clearance);
  self->gradient[SMOOTH_SIZE] += on_walls - world->pressure;
  int first = 0;
  for (int end = 1; end <= world->now.count; end++) {
    if (end == world->now.count ||
        snug_smooth_cluster(world, end) != snug_smooth_cluster(world, first)) {
      separate_cluster(self, first, end);
      first = end;
    }
  }
}

/* For "area": the pressure on one side's variable, and the limit on that side. */
static void press_side(evaluation *self, int variable, double cost, double limit) {
  double side = self->values[variable], excess = snug_max(0, side - limit + self->world->padding);
  if (side > SMOOTH_LEAST_SIDE) {
    self->gradient[variable] += self->world->pressure * cost / (2 * side);
  }
  self->energy += excess * excess;
  self->worst = snug_max(self->worst, excess);
  self->gradient[variable] += 2 * excess;
}

static void add_pressure(evaluation *self) {
  snug_smooth_world *world = self->world;
  snug_goal goal = world->instance->goal;
  double cost = snug_smooth_cost(world, self->values);
  self->energy += world->pressure * cost;
  if (goal == SNUG_AREA) {
    press_side(self, SMOOTH_SIZE, cost, world->container->limit.x);
    press_side(self, SMOOTH_HEIGHT, cost, world->container->limit.y);
  } else if (goal == SNUG_SPARSE) {
    keep_clearance(self);
  } else if (goal == SNUG_STRIP || goal == SNUG_SQUARE || goal == SNUG_DISC) {
    self->gradient[SMOOTH_SIZE] += world->pressure;
  }
}

double snug_smooth_energy(void *context, const double *values, double *gradient) {
  snug_smooth_world *world = context;
  const snug_instance *instance = world->instance;
  bool has_angles = !world->scaled->all_circles;
  evaluation self = {.world = world, .values = values, .gradient = gradient};
  self.work = 60 + (has_angles ? 30.0 : 10.0) * world->now.count + 2.0 * world->contact_count;
  snug_smooth_pose_bodies(world, values);
  memset(gradient, 0, (size_t)world->first_body * sizeof *gradient);
  for (int i = 0; i < world->contact_count; i++) {
    if (world->contacts[i].line > 0) {
      separate_by_line(&self, &world->contacts[i]);
    } else {
      separate_curved(&self, &world->contacts[i]);
    }
  }
  double margin = world->scaled->margin + world->padding;
  if (snug_smooth_is_round(world)) {
    for (int i = 0; i < world->now.count; i++) {
      keep_in_disc(&self, &world->bodies[i], margin);
    }
  } else if (instance->goal != SNUG_SPARSE || instance->clusters_only || instance->margin > 0) {
    keep_in_box(&self, margin); /* otherwise the clearance from the walls does it */
  }
  add_pressure(&self);
  for (int i = 0; i < world->now.count; i++) {
    const snug_smooth_body *body = &world->bodies[i];
    double *own = gradient + world->first_body + (ptrdiff_t)world->stride * i;
    own[SMOOTH_X] = body->force.x;
    own[SMOOTH_Y] = body->force.y;
    if (has_angles) {
      own[SMOOTH_ANGLE] = body->form->spins ? body->torque / body->form->radius : 0;
    }
  }
  world->worst = world->overflowed ? INFINITY : self.worst;
  world->work += self.work;
  return self.energy;
}
