/* Every trial is a batch: a fixed pattern of 16 places, stretched to a span and kept within the
 * walls. A descent moves to the best place of a star of steps, and shortens the steps as it goes.
 */
#include "nest/mover.h"

/* Where a batch's places lie round its middle, as shares of its span. */
typedef struct snug_pattern {
  float x[SNUG_BATCH], y[SNUG_BATCH];
} snug_pattern;

/* No two places share an x or a y. */
static const snug_pattern SPREAD = {{0, 0.125F, 0.25F, 0.375F, 0.5F, 0.625F, 0.75F, 0.875F, 1,
                                     -0.875F, -0.75F, -0.625F, -0.5F, -0.375F, -0.25F, -0.125F},
                                    {0, 0.875F, -0.25F, 0.625F, -0.5F, 0.375F, -0.75F, 0.125F, 1,
                                     -0.125F, 0.75F, -0.375F, 0.5F, -0.625F, 0.25F, -0.875F}};

/* A short step and then a long one in each of eight directions. Steps along the axes let a copy
 * slide along a wall. */
static const snug_pattern STAR = {
    {0.4F, -0.4F, 0, 0, 0.3F, 0.3F, -0.3F, -0.3F, 1, -1, 0, 0, 0.75F, 0.75F, -0.75F, -0.75F},
    {0, 0, 0.4F, -0.4F, 0.3F, -0.3F, 0.3F, -0.3F, 0, 0, 1, -1, 0.75F, -0.75F, 0.75F, -0.75F}};
enum { SHORT_STEPS = 8 };

snug_mover snug_mover_for(snug_nest_workspace *space, int copy) {
  const snug_nest_kind *kind = snug_nest_kind_of(space->nest, copy);
  snug_vec size = snug_box_size(kind->collider.box);
  return (snug_mover){space, copy, kind, snug_min(size.x, size.y), .spare_angle = NAN};
}

static const snug_collider *collider_at(snug_mover *self, double angle) {
  snug_nest_workspace *space = self->space;
  if (angle == space->bodies[self->copy].turned_to) {
    return &space->bodies[self->copy].collider;
  }
  if (angle != self->spare_angle) {
    snug_collider_turn(&self->kind->collider, angle, &space->spare);
    self->spare_angle = angle;
    space->steps += snug_turning_steps(&space->spare);
  }
  return &space->spare;
}

/* Where the collider's origin may lie. One too large for the bin is held at its middle. */
static snug_box range_of(const snug_nest_workspace *space, const snug_collider *collider, int bin) {
  snug_box room = snug_nest_room(space, bin);
  snug_vec low = snug_sub(room.min, collider->box.min),
           high = snug_sub(room.max, collider->box.max),
           middle = snug_times(snug_add(low, high), 0.5);
  return (snug_box){{snug_min(low.x, middle.x), snug_min(low.y, middle.y)},
                    {snug_max(high.x, middle.x), snug_max(high.y, middle.y)}};
}

static snug_vec clamped(snug_vec point, snug_box range) {
  return (snug_vec){snug_max(range.min.x, snug_min(point.x, range.max.x)),
                    snug_max(range.min.y, snug_min(point.y, range.max.y))};
}

static void write_offsets(const float *restrict shares, float span, float least, float most,
                          float *restrict offsets) {
  for (int i = 0; i < SNUG_BATCH; i++) {
    float offset = span * shares[i];
    offset = offset > least ? offset : least;
    offsets[i] = offset < most ? offset : most;
  }
}

static void try_pattern(snug_mover *self, const snug_pattern *pattern, snug_nest_placement middle,
                        snug_vec span, double limit, snug_tried *tried) {
  const snug_collider *collider = collider_at(self, middle.angle);
  tried->range = range_of(self->space, collider, middle.bin);
  middle.at = clamped(middle.at, tried->range);
  tried->middle = middle;
  tried->span = span;
  tried->pattern = pattern;
  snug_vec least = snug_sub(tried->range.min, middle.at);
  snug_vec most = snug_sub(tried->range.max, middle.at);
  snug_nest_batch batch;
  batch.middle = (snug_nest_trial){self->copy, middle.bin, collider, middle.at};
  write_offsets(pattern->x, (float)span.x, (float)least.x, (float)most.x, batch.x);
  write_offsets(pattern->y, (float)span.y, (float)least.y, (float)most.y, batch.y);
  self->space->kernels.costs(self->space, &batch, (float)limit, tried->costs);
}

void snug_mover_try(snug_mover *self, snug_nest_placement middle, snug_vec span, double limit,
                    snug_tried *tried) {
  try_pattern(self, &SPREAD, middle, span, limit, tried);
}

snug_candidate snug_tried_at(const snug_tried *tried, int index) {
  snug_nest_placement placement = tried->middle;
  snug_vec offset = {tried->span.x * tried->pattern->x[index],
                     tried->span.y * tried->pattern->y[index]};
  placement.at = clamped(snug_add(placement.at, offset), tried->range);
  return (snug_candidate){placement, tried->costs[index]};
}

static int cheapest(const snug_tried *tried) {
  int best = 0;
  float least = tried->costs[0];
  for (int i = 1; i < SNUG_BATCH; i++) {
    best = tried->costs[i] < least ? i : best;
    least = tried->costs[i] < least ? tried->costs[i] : least;
  }
  return best;
}

snug_candidate snug_tried_best(const snug_tried *tried) {
  return snug_tried_at(tried, cheapest(tried));
}

/* Tries a turn each way that moves the copy's furthest point by `length`. Returns whether one
 * gains. */
static bool turn_for_gain(snug_mover *self, snug_candidate *best, double length) {
  double degrees = length / self->kind->collider.outer_radius * 180 / SNUG_PI;
  for (int side = -1; side <= 1; side += 2) {
    snug_nest_placement turned = best->placement;
    turned.angle = snug_angle_wrap(turned.angle + side * degrees);
    snug_tried tried;
    snug_mover_try(self, turned, (snug_vec){length, length}, best->cost, &tried);
    snug_candidate found = snug_tried_best(&tried);
    if (found.cost < best->cost) {
      *best = found;
      return true;
    }
  }
  return false;
}

snug_candidate snug_mover_descend(snug_mover *self, snug_candidate best, double first,
                                  double last) {
  for (double step = first; step > last && best.cost > 0;) {
    double length = step * self->length, ratio = NEST_STEP_AFTER_NO_GAIN;
    snug_tried tried;
    try_pattern(self, &STAR, best.placement, (snug_vec){length, length}, best.cost, &tried);
    int index = cheapest(&tried);
    if (tried.costs[index] < best.cost) {
      best = snug_tried_at(&tried, index);
      ratio = index < SHORT_STEPS ? NEST_STEP_AFTER_SHORT : NEST_STEP_AFTER_LONG;
    }
    if (self->kind->spins && best.cost > 0 &&
        turn_for_gain(self, &best, NEST_TURN_PER_STEP * length)) {
      ratio = snug_max(ratio, NEST_STEP_AFTER_SHORT);
    }
    step *= ratio;
  }
  return best;
}

/* Half of a spinning copy's angles are quarter turns from the walls or from another copy. */
static double random_angle(snug_mover *self) {
  snug_nest_workspace *space = self->space;
  const snug_angles *angles = self->kind->item->angles;
  if (!self->kind->spins) {
    return angles->degrees[snug_nest_pick(space, angles->count)];
  }
  const double bases[] = {
      0, self->kind->fitting_angle,
      space->layout.placements[snug_nest_pick(space, space->nest->copy_count)].angle};
  int choice = snug_nest_pick(space, 6);
  return choice < 3 && !isnan(bases[choice])
             ? snug_angle_wrap(bases[choice] + 90 * snug_nest_pick(space, 4))
             : 360 * snug_nest_random(space);
}

int snug_mover_choose_angles(snug_mover *self, double *angles) {
  const snug_angles *listed = self->kind->item->angles;
  if (self->kind->collider.radius > 0) {
    angles[0] = listed->degrees[0];
    return 1;
  }
  if (!self->kind->spins && listed->count <= NEST_SCANNED_ANGLES) {
    for (int i = 0; i < listed->count; i++) {
      angles[i] = listed->degrees[i];
    }
    return listed->count;
  }
  snug_nest_placement now = self->space->layout.placements[self->copy];
  for (int i = 0; i < NEST_SCANNED_ANGLES; i++) {
    angles[i] = i == 0 && now.bin != SNUG_LEFT_OUT ? now.angle : random_angle(self);
  }
  return NEST_SCANNED_ANGLES;
}
