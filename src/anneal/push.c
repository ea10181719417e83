/* A queue holds the copies that may lie too near something. The first is pushed out of the walls
 * and the obstacles, and then parted from each neighbour by the shortest push. Whatever is pushed
 * joins the queue, so a push travels along a row, and comes back if the row meets a wall. A copy
 * that is not in the queue is clear of everything but those that are. So the layout is valid when
 * the queue is empty, and the move fails if that takes too many pushes.
 *
 * With `align`, the moved copies first go to the nearest multiples, and each push to a further one.
 */
#include "anneal/push.h"

#include "anneal/parting.h"
#include "anneal/tuning.h"
#include "geom/tolerance.h"

typedef struct pusher {
  snug_anneal_trial *trial;
  bool gives_way;
  int32_t first, length; /* of the queue, which wraps round */
  int64_t pushes_left;
  snug_anneal_parting parting;
} pusher;

static void enqueue(pusher *self, int32_t number) {
  snug_anneal_trial *trial = self->trial;
  snug_anneal_index_put(&trial->index, number, snug_anneal_copy(trial, number));
  if (!trial->notes[number].is_queued && snug_copy_is_placed(snug_anneal_copy(trial, number))) {
    trial->notes[number].is_queued = true;
    trial->queue[(self->first + self->length++) % trial->layout.count] = number;
  }
}

static int32_t dequeue(pusher *self) {
  int32_t number = self->trial->queue[self->first];
  self->first = (self->first + 1) % self->trial->layout.count;
  self->length--;
  self->trial->notes[number].is_queued = false;
  return number;
}

/* The multiple of `align` that is next in the direction `by`, or nearest if that is 0. */
static double multiple_towards(double position, double by, double align) {
  double steps = position / align, nearest = round(steps);
  bool falls_short =
      (steps - nearest) * by > 0 && fabs(steps - nearest) > SNUG_ROUNDING * fabs(steps);
  return (nearest + (falls_short ? copysign(1, by) : 0)) * align;
}

static void keep_align(snug_anneal_trial *trial, int32_t number, snug_vec by) {
  double align = trial->shapes->instance->align;
  if (align > 0 && snug_shape_placed_by_corner(&snug_anneal_item_of(trial, number)->shape)) {
    snug_copy *copy = snug_anneal_edit(trial, number);
    snug_vec *at = &copy->placement.position;
    *at = (snug_vec){multiple_towards(at->x, by.x, align), multiple_towards(at->y, by.y, align)};
    copy->centre = snug_add(*at, copy->to_centre);
  }
}

static void push(pusher *self, int32_t number, snug_vec by) {
  snug_anneal_note *note = &self->trial->notes[number];
  bool overshoots = note->was_pushed && by.x != 0 && by.y != 0;
  snug_anneal_shift(self->trial, number, overshoots ? snug_times(by, ANNEAL_OVERSHOOT) : by);
  keep_align(self->trial, number, by);
  note->was_pushed = true;
  self->pushes_left--;
  self->trial->work += ANNEAL_COPY_WORK;
  enqueue(self, number);
}

/* The walls across one axis. `cap` is the most that an open side may be, and forgives nothing. */
typedef struct span {
  double low, high, cap;
} span;

static double push_into(span walls, double low, double high, double margin, double touch) {
  double under = walls.low + margin - low, over = high + margin - walls.high;
  if (under > touch + SNUG_REPRESENTATION * fabs(low)) {
    return under;
  }
  if (over > touch + SNUG_REPRESENTATION * fabs(high)) {
    return -over;
  }
  return -snug_max(0, high + margin + touch - walls.cap);
}

static span span_of(double low, double high, double held, double furthest) {
  return isinf(high) ? (span){low, held, furthest} : (span){low, high, INFINITY};
}

static int32_t container_of(const snug_anneal_trial *trial, int32_t number) {
  return trial->layout.bins[snug_anneal_copy(trial, number)->placement.bin];
}

static snug_vec push_into_box(const snug_anneal_trial *trial, int32_t number) {
  const snug_anneal_shapes *shapes = trial->shapes;
  snug_box walls = shapes->instance->containers[container_of(trial, number)].box;
  snug_anneal_body body = snug_anneal_body_of(trial, number);
  double margin = shapes->instance->margin, touch = body.is_box ? 0 : shapes->touch;
  span across = span_of(walls.min.x, walls.max.x, trial->walls.x, shapes->furthest.x);
  span up = span_of(walls.min.y, walls.max.y, trial->walls.y, shapes->furthest.y);
  return (snug_vec){push_into(across, body.box.min.x, body.box.max.x, margin, touch),
                    push_into(up, body.box.min.y, body.box.max.y, margin, touch)};
}

void snug_anneal_confine(snug_anneal_trial *trial, int32_t number) {
  snug_anneal_shift(trial, number, push_into_box(trial, number));
}

/* This and the next two return whether they pushed the copy. */
static bool leave_walls(pusher *self, int32_t number, const snug_anneal_body *body) {
  snug_anneal_trial *trial = self->trial;
  const snug_instance *instance = trial->shapes->instance;
  double radius = instance->containers[container_of(trial, number)].radius;
  snug_vec by = push_into_box(trial, number);
  trial->work += ANNEAL_PAIR_WORK;
  if (radius > 0) {
    snug_vec outward = snug_anneal_furthest(body, (snug_vec){radius, radius}, &trial->work);
    double length = snug_length(outward), excess = length + instance->margin - radius;
    by = excess > trial->shapes->touch ? snug_times(outward, -excess / length) : by;
  }
  if (by.x == 0 && by.y == 0) {
    return false;
  }
  push(self, number, by);
  return true;
}

static bool leave_obstacles(pusher *self, int32_t number, const snug_anneal_body *body,
                            const snug_anneal_obstacles *obstacles, const snug_box_node *node) {
  self->trial->work += ANNEAL_VISIT_WORK;
  if (snug_box_overlap(node->box, body->box) < 0) {
    return false;
  }
  if (node->second_child) {
    return leave_obstacles(self, number, body, obstacles, node + 1) ||
           leave_obstacles(self, number, body, obstacles,
                           &obstacles->tree.nodes[node->second_child]);
  }
  self->parting.may_nest = false;
  for (uint32_t i = node->first; i < node->first + node->count; i++) {
    const snug_anneal_obstacle *obstacle = &obstacles->list[obstacles->tree.entries[i].owner];
    self->parting.distance = obstacle->distance;
    if (snug_anneal_too_near(body, &obstacle->body, &self->parting)) {
      push(self, number, self->parting.push);
      return true;
    }
  }
  return false;
}

static bool leave_container(pusher *self, int32_t number, const snug_anneal_body *body) {
  const snug_anneal_trial *trial = self->trial;
  const snug_anneal_obstacles *obstacles = &trial->shapes->obstacles[container_of(trial, number)];
  return leave_walls(self, number, body) ||
         (obstacles->count > 0 &&
          leave_obstacles(self, number, body, obstacles, obstacles->tree.nodes));
}

static void part_from_neighbours(pusher *self, int32_t number, const snug_anneal_body *body) {
  snug_anneal_trial *trial = self->trial;
  const snug_instance *instance = trial->shapes->instance;
  int32_t bin = snug_anneal_copy(trial, number)->placement.bin;
  snug_box near = snug_box_grown(body->box, instance->gap);
  int32_t count = snug_anneal_index_find(&trial->index, bin, near, &trial->work);
  self->parting.distance = instance->gap;
  self->parting.may_nest = instance->nesting;
  for (int32_t i = 0; i < count && self->pushes_left >= 0; i++) {
    int32_t other = trial->index.found[i];
    if (other == number) {
      continue;
    }
    snug_anneal_body neighbour = snug_anneal_body_of(trial, other);
    if (!snug_anneal_too_near(body, &neighbour, &self->parting)) {
      continue;
    }
    if (self->gives_way) {
      push(self, number, self->parting.push);
      return;
    }
    push(self, other, snug_times(self->parting.push, -1));
  }
}

/* The goal has chosen the bins, so the search keeps each of them in use. */
static bool empties_a_bin(const snug_anneal_trial *trial) {
  for (int32_t i = 0; i < trial->moved_count; i++) {
    int32_t bin = trial->saved[i].copy.placement.bin;
    if (bin != SNUG_LEFT_OUT && trial->index.loads[bin] == 0) {
      return true;
    }
  }
  return false;
}

bool snug_anneal_push_apart(snug_anneal_trial *trial, bool gives_way) {
  pusher self = {trial, gives_way, .parting = {.touch = trial->shapes->touch}};
  self.pushes_left = gives_way ? ANNEAL_SLIDES : ANNEAL_PUSHES;
  self.pushes_left += (int64_t)ANNEAL_PUSHES_PER_COPY * trial->moved_count;
  if (!gives_way && snug_random_below(trial->random, ANNEAL_PATIENT_ODDS) == 0) {
    self.pushes_left *= ANNEAL_PATIENT_ODDS;
  }
  for (int32_t i = 0; i < trial->moved_count; i++) {
    keep_align(trial, trial->moved[i], (snug_vec){0, 0});
    enqueue(&self, trial->moved[i]);
  }
  double most_work = trial->work + ANNEAL_MOST_PUSH_WORK;
  while (self.length > 0 && self.pushes_left >= 0 && trial->work + self.parting.work < most_work) {
    int32_t number = dequeue(&self);
    snug_anneal_body body = snug_anneal_body_of(trial, number);
    if (!leave_container(&self, number, &body)) {
      part_from_neighbours(&self, number, &body);
    }
  }
  trial->work += self.parting.work;
  return self.length == 0 && !empties_a_bin(trial);
}
