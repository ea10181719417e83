/* Guided local search. Each pass moves every colliding copy, in random order, to where its weighted
 * overlap is least. Then the weights of the pairs that still overlap rise, so that a pair that is
 * stuck becomes dear and is pushed apart at the expense of others. Weights are never below 1, and
 * guide only the moves: progress is judged by the unweighted overlap.
 *
 * In a tight layout, a move that leaves an overlap is followed by an exchange and a nudge (move.h).
 */
#include "nest/separate.h"

#include "nest/move.h"

bool snug_separator_init(snug_arena *arena, snug_nest_workspace *space, snug_separator *self) {
  const snug_nest_instance *nest = space->nest;
  *self = (snug_separator){.space = space,
                           .collision_room = NEST_COLLISIONS_PER_COPY * nest->copy_count};
  self->collisions =
      SNUG_NEW(arena, snug_collision, (size_t)self->collision_room + (size_t)space->body_count + 1);
  self->queue = SNUG_NEW(arena, int, (size_t)nest->copy_count);
  self->listed = SNUG_NEW(arena, bool, (size_t)nest->copy_count);
  return snug_nest_layout_init(arena, nest, &self->least) &&
         snug_nest_layout_init(arena, nest, &self->unsettled) &&
         snug_settler_init(arena, space, &self->settler);
}

void snug_separator_start(snug_separator *self, snug_separator_settings settings) {
  snug_nest_reset_weights(self->space);
  self->least_overlap = INFINITY;
  self->settings = settings;
  self->passes = self->idle_passes = self->queued = 0;
  snug_nest_layout_copy(&self->least, &self->space->layout);
}

/* Drops the collisions of the copies that have moved. Returns the amount of the others. */
static double keep_old_collisions(snug_separator *self) {
  const bool *has_moved = self->space->has_moved;
  double total = 0;
  int kept = 0;
  for (int i = 0; i < self->collision_count; i++) {
    snug_collision pair = self->collisions[i];
    if (!has_moved[pair.copy] && !has_moved[pair.other]) {
      self->collisions[kept++] = pair;
      total += pair.amount;
    }
  }
  self->collision_count = kept;
  return total;
}

/* Takes a copy off the list of those that have moved. */
static int next_moved(snug_nest_workspace *space) {
  int copy = space->moved[--space->moved_count];
  space->has_moved[copy] = false;
  return copy;
}

/* A pair of copies that have both moved is listed by the one that is measured last. */
double snug_separator_measure(snug_separator *self) {
  snug_nest_workspace *space = self->space;
  double total = keep_old_collisions(self);
  while (space->moved_count > 0) {
    if (!snug_nest_continues(space)) {
      return INFINITY;
    }
    int copy = next_moved(space);
    if (!snug_nest_is_placed(&space->layout, copy)) {
      continue;
    }
    snug_collision *found = self->collisions + self->collision_count;
    int count = space->kernels.collisions(space, copy, space->has_moved, found);
    for (int i = 0; i < count; i++) {
      total += found[i].amount;
    }
    self->collision_count = (int)snug_min(self->collision_count + count, self->collision_room);
  }
  return total;
}

static void update_weights(snug_separator *self) {
  snug_nest_workspace *space = self->space;
  double worst = 0;
  for (int i = 0; i < self->collision_count; i++) {
    worst = snug_max(worst, self->collisions[i].amount);
  }
  for (int i = 0; i < self->collision_count; i++) {
    snug_collision pair = self->collisions[i];
    float *weight = snug_nest_weight(space, pair.copy, pair.other);
    double rate = NEST_LEAST_GROWTH + (NEST_MOST_GROWTH - NEST_LEAST_GROWTH) * pair.amount / worst;
    float growth = (float)(1 + self->settings.heat * rate);
    *weight *= *weight < NEST_MOST_WEIGHT ? growth / NEST_DECAY : 1;
  }
  /* All weights decay, which the division above makes up for. */
  int blocks = space->nest->copy_count * space->weights_per_body / SNUG_WEIGHT_BLOCK;
  for (ptrdiff_t block = 0; block < blocks; block++) {
    float *weights = space->weights + block * SNUG_WEIGHT_BLOCK;
    for (int k = 0; k < SNUG_WEIGHT_BLOCK; k++) {
      float lighter = weights[k] * NEST_DECAY;
      weights[k] = lighter > 1 ? lighter : 1;
    }
  }
  space->steps += blocks;
}

/* Puts a copy at a random place in the queue. Obstacles do not move. */
static void enqueue(snug_separator *self, int body) {
  if (body < self->space->nest->copy_count && !self->listed[body]) {
    self->listed[body] = true;
    int at = snug_nest_pick(self->space, self->queued + 1);
    self->queue[self->queued++] = self->queue[at];
    self->queue[at] = body;
  }
}

static void queue_colliding_copies(snug_separator *self) {
  for (int i = 0; i < self->collision_count; i++) {
    enqueue(self, self->collisions[i].copy);
    enqueue(self, self->collisions[i].other);
  }
  for (int i = 0; i < self->queued; i++) {
    self->listed[self->queue[i]] = false;
  }
}

/* Shallow overlaps that single moves would chase for many passes may go when all move at once. */
static bool try_settling(snug_separator *self) {
  snug_nest_workspace *space = self->space;
  snug_nest_layout_copy(&self->unsettled, &space->layout);
  if (snug_settle(&self->settler, (snug_expansion){.most = 0})) {
    return true;
  }
  snug_nest_load(space, &self->unsettled);
  /* Every copy is back where it was last measured. */
  while (space->moved_count > 0) {
    next_moved(space);
  }
  return false;
}

static snug_separator_status end_pass(snug_separator *self) {
  snug_nest_workspace *space = self->space;
  self->passes++;
  double overlap = snug_separator_measure(self);
  if (overlap == 0) {
    /* The kernels overlook the slightest overlaps, which only settling can remove. */
    self->least_overlap = 0;
    return snug_is_settled(&self->settler) || try_settling(self) ? SNUG_SEPARATED : SNUG_STUCK;
  }
  self->idle_passes = overlap < NEST_REAL_GAIN * self->least_overlap ? 0 : self->idle_passes + 1;
  if (overlap < self->least_overlap) {
    if (overlap < self->settings.settle_below && try_settling(self)) {
      return SNUG_SEPARATED;
    }
    self->least_overlap = overlap;
    snug_nest_layout_copy(&self->least, &space->layout);
  }
  if (self->idle_passes >= self->settings.patience) {
    snug_nest_load(space, &self->least);
    return SNUG_STUCK;
  }
  update_weights(self);
  queue_colliding_copies(self);
  return SNUG_SEPARATING;
}

snug_separator_status snug_separator_step(snug_separator *self) {
  snug_nest_workspace *space = self->space;
  if (self->queued == 0) {
    return end_pass(self);
  }
  int copy = self->queue[--self->queued];
  double cost = snug_move_copy(space, copy);
  if (self->settings.is_tight && cost > 0) {
    snug_exchange_copy(space, copy, cost);
    int bystander = snug_nest_pick(space, space->nest->copy_count);
    if (snug_nest_is_placed(&space->layout, bystander)) {
      snug_nudge_copy(space, bystander);
    }
  }
  return SNUG_SEPARATING;
}
