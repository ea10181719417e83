/* Hops: random changes that carry a relaxed state out of its minimum. They change only the
 * variables in `now`, and pay no heed to overlap, which the relaxation that follows works out.
 * Every body keeps an angle that its item allows, and stays in its cluster. */
#include "smooth/moves.h"

static int random_body(snug_smooth_world *self) {
  return (int)snug_random_below(&self->random, (uint32_t)self->now.count);
}

static double random_in(snug_smooth_world *self, snug_smooth_range range) {
  return range.low + (range.high - range.low) * snug_random_unit(&self->random);
}

/* Each coordinate is at most `reach` from 0. */
static snug_vec random_offset(snug_smooth_world *self, double reach) {
  double x = 2 * snug_random_unit(&self->random) - 1;
  double y = 2 * snug_random_unit(&self->random) - 1;
  return snug_times((snug_vec){x, y}, reach);
}

/* A random body of the same cluster. A cluster's bodies are listed together. */
static int random_mate(snug_smooth_world *self, int body) {
  if (self->instance->goal != SNUG_SPARSE) {
    return random_body(self);
  }
  int cluster = snug_smooth_cluster(self, body), first = body, end = body;
  while (first > 0 && snug_smooth_cluster(self, first - 1) == cluster) {
    first--;
  }
  while (end < self->now.count && snug_smooth_cluster(self, end) == cluster) {
    end++;
  }
  return first + (int)snug_random_below(&self->random, (uint32_t)(end - first));
}

void snug_smooth_turn_body(snug_smooth_world *self, int body) {
  const snug_angles *angles = self->instance->items[self->now.items[body]].angles;
  double degrees = angles->degrees[snug_random_below(&self->random, (uint32_t)angles->count)];
  if (snug_smooth_form_of(self, body)->spins &&
      snug_random_chance(&self->random, SMOOTH_FREE_ANGLE_CHANCE)) {
    degrees = 360 * snug_random_unit(&self->random);
  }
  snug_smooth_set_angle(self, body, degrees);
}

/* Roughly how far a point lies outside an obstacle. */
static double distance_from(const snug_smooth_obstacle *obstacle, snug_vec point) {
  const snug_smooth_form *form = &obstacle->form;
  snug_vec own = snug_unrotate(snug_sub(point, obstacle->position), obstacle->turn);
  if (form->kind != SMOOTH_POLYGON) {
    return snug_length(own) - sqrt(form->area / SNUG_PI);
  }
  double distance = -INFINITY;
  for (int i = 0; i < form->corner_count; i++) {
    snug_vec edge = snug_smooth_edge(form, i);
    double cross = snug_cross(snug_sub(own, form->corners[i]), edge);
    distance = snug_max(distance, cross / (snug_length(edge) + SNUG_TINY));
  }
  return distance;
}

/* Roughly how much space there is around a point, with every body as a disc of its own area. The
 * body that is to move counts as a point, so that it does not stay where it is. The measuring stops
 * once the space is no more than `to_beat`. */
static double space_at(const snug_smooth_world *self, snug_box walls, snug_vec point, int moving,
                       double to_beat) {
  snug_vec low = snug_sub(point, walls.min), high = snug_sub(walls.max, point);
  double space = snug_min(snug_min(low.x, low.y), snug_min(high.x, high.y));
  if (snug_smooth_is_round(self)) {
    space = snug_smooth_radius(self, self->now.values) -
            snug_length(snug_times(snug_sub(low, high), 0.5));
  }
  for (int i = 0; i < self->now.count && space > to_beat; i++) {
    const snug_smooth_form *form = snug_smooth_form_of(self, i);
    double radius = form->kind == SMOOTH_CIRCLE ? form->radius : sqrt(form->area / SNUG_PI);
    double distance = snug_length(snug_sub(point, snug_smooth_position(self, i)));
    space = snug_min(space, i == moving ? distance : distance - radius);
  }
  for (int i = 0; i < self->container->obstacle_count && space > to_beat; i++) {
    space = snug_min(space, distance_from(&self->container->obstacles[i], point));
  }
  return space;
}

void snug_smooth_move_to_vacancy(snug_smooth_world *self, int body) {
  snug_box walls = snug_smooth_walls(self, self->now.values);
  snug_vec size = snug_box_size(walls), best = walls.min;
  double most_space = -INFINITY;
  double crowd = 1 + snug_min(self->now.count, SMOOTH_VACANCY_MOST_BODIES) / SMOOTH_VACANCY_BODIES;
  int tries = 1 + (int)(SMOOTH_VACANCY_TRIES * random_in(self, SMOOTH_VACANCY_FACTOR) * crowd);
  for (int i = 0; i < tries; i++) {
    snug_vec point = random_offset(self, 0.5);
    if (self->instance->goal == SNUG_SPARSE) {
      int mate = random_mate(self, body);
      double side = SMOOTH_MATE_REACH * snug_smooth_form_of(self, mate)->radius;
      point = snug_add(snug_smooth_position(self, mate), snug_times(point, side));
    } else {
      point = snug_add(walls.min, (snug_vec){(point.x + 0.5) * size.x, (point.y + 0.5) * size.y});
    }
    double space = space_at(self, walls, point, body, most_space);
    if (space > most_space) {
      best = point;
      most_space = space;
    }
  }
  self->work += tries * (20 + 1.5 * self->now.count + 10.0 * self->container->obstacle_count);
  snug_smooth_set_position(self, body, best);
}

/* Swaps a random body with the nearest in size among a few others that differ from it. Returns
 * false when none of them differs. */
static bool try_swap(snug_smooth_world *self) {
  int one = random_body(self), other = -1;
  const snug_smooth_form *form = snug_smooth_form_of(self, one);
  int most_tries = SMOOTH_SWAP_TRIES + self->now.count / SMOOTH_BODIES_PER_SWAP_TRY;
  int tries = 1 + (int)snug_random_below(&self->random, (uint32_t)most_tries);
  double least = INFINITY;
  for (int i = 0; i < tries; i++) {
    int mate = random_mate(self, one);
    const snug_smooth_form *its = snug_smooth_form_of(self, mate);
    double difference = fabs(form->area - its->area) + fabs(form->radius - its->radius);
    if (difference > SMOOTH_SAME_SIZE && difference < least) {
      other = mate;
      least = difference;
    }
  }
  if (other < 0) {
    return false;
  }
  snug_vec position = snug_smooth_position(self, one);
  snug_smooth_set_position(self, one, snug_smooth_position(self, other));
  snug_smooth_set_position(self, other, position);
  const snug_smooth_form *other_form = snug_smooth_form_of(self, other);
  if (form->spins && other_form->spins) {
    double *values = snug_smooth_values(self, one), *other_values = snug_smooth_values(self, other);
    double angle = values[SMOOTH_ANGLE] / form->radius;
    values[SMOOTH_ANGLE] = other_values[SMOOTH_ANGLE] / other_form->radius * form->radius;
    other_values[SMOOTH_ANGLE] = angle * other_form->radius;
  }
  return true;
}

/* Shifts every body at random, or only those near one body, which then also drift together. */
static void shake(snug_smooth_world *self) {
  snug_vec centre = snug_smooth_position(self, random_body(self)), drift = {0, 0};
  bool shakes_all = snug_random_chance(&self->random, 0.5);
  double reach = shakes_all ? INFINITY : random_in(self, SMOOTH_SHAKE_REACH);
  double strength = random_in(self, SMOOTH_SHAKE_STRENGTH);
  if (!shakes_all) {
    drift = random_offset(self, snug_random_unit(&self->random));
  }
  for (int i = 0; i < self->now.count; i++) {
    snug_vec position = snug_smooth_position(self, i);
    if (snug_length(snug_sub(position, centre)) < reach) {
      snug_vec shift = random_offset(self, strength * snug_smooth_form_of(self, i)->radius);
      snug_smooth_set_position(self, i, snug_add(snug_add(position, drift), shift));
    }
  }
}

void snug_smooth_hop(snug_smooth_world *self) {
  if (snug_random_chance(&self->random, SMOOTH_SWAP_CHANCE) && try_swap(self)) {
    return;
  }
  int one = random_body(self);
  int other = random_body(self);
  double choice = snug_random_unit(&self->random);
  if (!self->scaled->all_circles && choice < SMOOTH_TURN_BELOW) {
    snug_smooth_turn_body(self, other);
  } else if (choice < SMOOTH_MOVE_BELOW) {
    /* The smaller of two bodies is the likelier to fit a vacancy. */
    bool is_smaller = snug_smooth_form_of(self, other)->area < snug_smooth_form_of(self, one)->area;
    snug_smooth_move_to_vacancy(self, is_smaller ? other : one);
    snug_smooth_turn_body(self, is_smaller ? other : one);
  } else {
    shake(self);
  }
}
