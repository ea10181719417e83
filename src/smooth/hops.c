#include "smooth/moves.h"

enum { VACANCY_TRIES = 48, SWAP_TRIES = 4 };

static int random_body(snug_model *self) {
  return (int)snug_random_below(&self->random, (uint32_t)self->now.count);
}

static snug_vec random_offset(snug_model *self, double reach) {
  double x = 2 * snug_chance(self) - 1;
  return snug_times((snug_vec){x, 2 * snug_chance(self) - 1}, reach);
}

static snug_vec position_of(const snug_model *self, int body) {
  return (snug_vec){snug_body_values(self, body)[0], snug_body_values(self, body)[1]};
}

static void set_position(snug_model *self, int body, snug_vec position) {
  snug_body_values(self, body)[0] = position.x;
  snug_body_values(self, body)[1] = position.y;
  self->listed = false;
}

void snug_turn_body(snug_model *self, int body) {
  const snug_form *form = snug_body_form(self, body);
  const snug_angles *angles = self->forms->instance->items[self->now.items[body]].angles;
  double degrees = angles->degrees[snug_random_below(&self->random, (uint32_t)angles->count)];
  degrees = form->spins && snug_chance(self) < 0.7 ? 360 * snug_chance(self) : degrees;
  if (self->stride == 3) {
    snug_body_values(self, body)[2] = degrees * SNUG_PI / 180 * form->radius;
  }
  self->listed = false;
}

/* A random body of the same cluster; they lie together in the state. */
static int random_mate(snug_model *self, int body) {
  int cluster = snug_body_cluster(self, body), first = body, end = body;
  if (self->forms->instance->goal != SNUG_SPARSE) {
    return random_body(self);
  }
  while (first > 0 && snug_body_cluster(self, first - 1) == cluster) {
    first--;
  }
  while (end < self->now.count && snug_body_cluster(self, end) == cluster) {
    end++;
  }
  return first + (int)snug_random_below(&self->random, (uint32_t)(end - first));
}

/* A rough measure, with every body as a disc of its own area. */
static double room_at(const snug_model *self, snug_box walls, snug_vec point, int body,
                      double to_beat) {
  snug_vec low = snug_sub(point, walls.min), high = snug_sub(walls.max, point);
  double room = self->room->radius > 0
                    ? self->room->radius - snug_length(snug_times(snug_sub(low, high), 0.5))
                    : snug_min(snug_min(low.x, low.y), snug_min(high.x, high.y));
  for (int i = 0; i < self->now.count && room > to_beat; i++) {
    const snug_form *form = snug_body_form(self, i);
    double radius = form->kind == SNUG_ROUND ? form->radius : sqrt(form->area / SNUG_PI);
    room = i == body ? snug_min(room, snug_length(snug_sub(point, position_of(self, i))))
                     : snug_min(room, snug_length(snug_sub(point, position_of(self, i))) - radius);
  }
  for (int i = 0; i < self->room->fixture_count && room > to_beat; i++) {
    const snug_fixture *fixture = &self->room->fixtures[i];
    snug_vec away = snug_unrotate(snug_sub(point, fixture->position), fixture->turn);
    double outside = fixture->form.corner_count
                         ? -INFINITY
                         : snug_length(away) - sqrt(fixture->form.area / SNUG_PI);
    for (int corner = 0; corner < fixture->form.corner_count; corner++) {
      snug_vec from = fixture->form.corners[corner],
               edge =
                   snug_sub(fixture->form.corners[(corner + 1) % fixture->form.corner_count], from);
      outside =
          snug_max(outside, snug_cross(snug_sub(away, from), edge) / (snug_length(edge) + 1e-300));
    }
    room = snug_min(room, outside);
  }
  return room;
}

void snug_move_to_vacancy(snug_model *self, int body) {
  snug_box walls = snug_model_walls(self, self->now.values);
  snug_vec size = snug_box_size(walls), best = walls.min;
  double most_room = -INFINITY;
  int tries = 1 + (int)(VACANCY_TRIES * (0.2 + snug_chance(self)) *
                        (1 + snug_min(self->now.count, 400) / 40.0));
  for (int i = 0; i < tries; i++) {
    snug_vec point = random_offset(self, 0.5);
    if (self->forms->instance->goal == SNUG_SPARSE) {
      int mate = random_mate(self, body);
      point = snug_add(position_of(self, mate),
                       snug_times(point, 3 * snug_body_form(self, mate)->radius));
    } else {
      point = snug_add(walls.min, (snug_vec){(point.x + 0.5) * size.x, (point.y + 0.5) * size.y});
    }
    double room = room_at(self, walls, point, body, most_room);
    best = room > most_room ? point : best;
    most_room = snug_max(most_room, room);
  }
  self->work += tries * (20 + 1.5 * self->now.count + 10.0 * self->room->fixture_count);
  set_position(self, body, best);
}

/* Of a few partners, the nearest in size that is not the same. Returns false when there was none.
 */
static bool swap_bodies(snug_model *self) {
  int one = random_body(self), other = -1;
  double least = INFINITY;
  for (int tries =
           1 + (int)snug_random_below(&self->random, SWAP_TRIES + (uint32_t)self->now.count / 6);
       tries > 0; tries--) {
    int mate = random_mate(self, one);
    const snug_form *own = snug_body_form(self, one), *its = snug_body_form(self, mate);
    double difference = fabs(own->area - its->area) + fabs(own->radius - its->radius);
    other = difference > 1e-3 && difference < least ? mate : other;
    least = difference > 1e-3 ? snug_min(least, difference) : least;
  }
  if (other >= 0) {
    snug_vec held = position_of(self, one);
    set_position(self, one, position_of(self, other));
    set_position(self, other, held);
    double *a = snug_body_values(self, one), *b = snug_body_values(self, other);
    const snug_form *own = snug_body_form(self, one), *its = snug_body_form(self, other);
    if (own->spins && its->spins) {
      double angle = a[2] / own->radius;
      a[2] = b[2] / its->radius * own->radius;
      b[2] = angle * its->radius;
    }
  }
  return other >= 0;
}

static void shake(snug_model *self) {
  snug_vec centre = position_of(self, random_body(self));
  double reach = snug_chance(self) < 0.5 ? INFINITY : 2 + 4 * snug_chance(self),
         strength = 0.2 + 0.8 * snug_chance(self);
  snug_vec drift = isinf(reach) ? (snug_vec){0, 0} : random_offset(self, snug_chance(self));
  for (int i = 0; i < self->now.count; i++) {
    if (snug_length(snug_sub(position_of(self, i), centre)) < reach) {
      set_position(self, i,
                   snug_add(snug_add(position_of(self, i), drift),
                            random_offset(self, strength * snug_body_form(self, i)->radius)));
    }
  }
}

void snug_hop(snug_model *self) {
  double choice = snug_chance(self);
  if (choice < 0.7 && swap_bodies(self)) {
    return;
  }
  int body = random_body(self), rival = random_body(self);
  body = snug_body_form(self, rival)->area < snug_body_form(self, body)->area ? rival : body;
  choice = snug_chance(self);
  if (self->stride == 3 && choice < 0.25) {
    snug_turn_body(self, rival);
  } else if (choice < 0.7) {
    snug_move_to_vacancy(self, body);
    snug_turn_body(self, body);
  } else {
    shake(self);
  }
}
