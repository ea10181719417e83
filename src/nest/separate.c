#include "nest/separate.h"

#include "nest/move.h"

/* Each round, a weight grows by a factor between these two while its pair overlaps, the more for a
 * worse overlap, and otherwise decays towards 1. */
static const double LEAST_GROWTH = 1.1, MOST_GROWTH = 1.4;
static const float DECAY = 0.95F, HEAVIEST = 1e20F;

static const double WORTH_SETTLING = 1, REAL_GAIN = 0.98;

bool snug_separator_init(snug_arena *arena, snug_table *table, snug_separator *self) {
  const snug_stock *stock = table->stock;
  *self = (snug_separator){.table = table, .collision_room = 16 * stock->part_count};
  self->collisions =
      SNUG_NEW(arena, snug_collision, (size_t)self->collision_room + (size_t)table->body_count + 1);
  self->queue = SNUG_NEW(arena, int, (size_t)stock->part_count);
  self->listed = SNUG_NEW(arena, bool, (size_t)stock->part_count);
  return snug_plan_init(arena, stock, &self->least) &&
         snug_plan_init(arena, stock, &self->unsettled) &&
         snug_settler_init(arena, table, &self->settler);
}

void snug_separator_start(snug_separator *self, int patience, int strikes) {
  snug_table_reset_weights(self->table);
  self->least_overlap = self->mark = self->settled_at = INFINITY;
  self->patience = patience;
  self->strikes = strikes;
  self->idle_rounds = self->queued = 0;
  snug_plan_copy(self->table->stock, &self->least, &self->table->plan);
}

double snug_separator_survey(snug_separator *self) {
  snug_table *table = self->table;
  double total = 0;
  self->collision_count = 0;
  for (int part = 0; part < table->stock->part_count; part++) {
    if (table->plan.spots[part].sheet == SNUG_LEFT_OUT) {
      continue;
    }
    if (!snug_table_continues(table)) {
      return INFINITY;
    }
    snug_collision *found = self->collisions + self->collision_count;
    int count = table->kernels.collisions(table, part, found);
    for (int i = 0; i < count; i++) {
      total += found[i].amount;
    }
    self->collision_count = (int)snug_min(self->collision_count + count, self->collision_room);
  }
  return total;
}

static void update_weights(snug_separator *self) {
  snug_table *table = self->table;
  double worst = 0;
  for (int i = 0; i < self->collision_count; i++) {
    worst = snug_max(worst, self->collisions[i].amount);
  }
  for (int i = 0; i < self->collision_count; i++) {
    snug_collision pair = self->collisions[i];
    float *weight = snug_table_weight(table, pair.part, pair.other);
    float growth = (float)(LEAST_GROWTH + (MOST_GROWTH - LEAST_GROWTH) * pair.amount / worst);
    *weight *= *weight < HEAVIEST ? growth / DECAY : 1;
  }
  int count = table->stock->part_count * table->weights_per_body;
  for (float *weights = table->weights; weights < table->weights + count; weights += 8) {
    for (int k = 0; k < 8; k++) {
      float lighter = weights[k] * DECAY;
      weights[k] = lighter > 1 ? lighter : 1;
    }
  }
  table->work += count >> 3;
}

static void enqueue(snug_separator *self, int body) {
  if (body < self->table->stock->part_count && !self->listed[body]) {
    self->listed[body] = true;
    int at = snug_pick(self->table, self->queued + 1);
    self->queue[self->queued++] = self->queue[at];
    self->queue[at] = body;
  }
}

static void queue_colliding_parts(snug_separator *self) {
  for (int i = 0; i < self->collision_count; i++) {
    enqueue(self, self->collisions[i].part);
    enqueue(self, self->collisions[i].other);
  }
  for (int i = 0; i < self->queued; i++) {
    self->listed[self->queue[i]] = false;
  }
}

/* Shallow overlaps that single moves would chase for many rounds may go when all move at once. */
static bool try_settling(snug_separator *self) {
  snug_table *table = self->table;
  snug_plan_copy(table->stock, &self->unsettled, &table->plan);
  if (snug_settle(&self->settler, (snug_give){.most = 0})) {
    return true;
  }
  snug_table_load(table, &self->unsettled);
  return false;
}

static snug_progress end_round(snug_separator *self) {
  snug_table *table = self->table;
  double overlap = snug_separator_survey(self);
  if (overlap == 0) {
    return SNUG_APART;
  }
  if (overlap < self->least_overlap && overlap < WORTH_SETTLING && try_settling(self)) {
    return SNUG_APART;
  }
  if (overlap < self->least_overlap) {
    self->idle_rounds = overlap < REAL_GAIN * self->least_overlap ? 0 : self->idle_rounds;
    self->least_overlap = overlap;
    snug_plan_copy(table->stock, &self->least, &table->plan);
  } else if (++self->idle_rounds >= self->patience) {
    snug_table_load(table, &self->least);
    self->idle_rounds = 0;
    self->strikes -= self->least_overlap >= REAL_GAIN * self->mark;
    self->mark = self->least_overlap;
    if (self->strikes <= 0) {
      return SNUG_STUCK;
    }
    snug_separator_survey(self);
  }
  update_weights(self);
  queue_colliding_parts(self);
  return SNUG_GOING;
}

snug_progress snug_separator_step(snug_separator *self) {
  if (self->queued == 0) {
    return end_round(self);
  }
  snug_move_part(self->table, self->queue[--self->queued]);
  return SNUG_GOING;
}
