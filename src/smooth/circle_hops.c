/* Hops among circles alone, and the relaxing that judges them. Most hops swap two circles of nearly
 * the same size, which keeps the pattern of the packing. Most are also rejected, so the optimiser,
 * an L-BFGS with a short memory, gives up as soon as its pace cannot reach the target. */
#include "smooth/circles.h"
#include "smooth/moves.h"

#include <string.h>

typedef snug_smooth_quad quad;

/* Sets `to` to keep * from + factor * added, and returns its dot product with `next`. */
static inline float mix(const snug_smooth_circles *self, float *to, float keep, const float *from,
                        float factor, const float *added, const float *next) {
  quad even = {0}, odd = {0};
  for (int i = 0, end = self->quads; i < end; i += 2) {
    quad low = keep * snug_smooth_quads(from)[i] + factor * snug_smooth_quads(added)[i];
    quad high = keep * snug_smooth_quads(from)[i + 1] + factor * snug_smooth_quads(added)[i + 1];
    snug_smooth_quads(to)[i] = low;
    snug_smooth_quads(to)[i + 1] = high;
    even += low * snug_smooth_quads(next)[i];
    odd += high * snug_smooth_quads(next)[i + 1];
  }
  return snug_smooth_quad_sum(even + odd);
}

/* The two-loop recursion, in which each pass also finds the product that the next needs. Returns
 * the slope along the direction, which points uphill. */
static float find_direction(snug_smooth_circles *self) {
  float shares[SMOOTH_CIRCLE_MEMORY] = {0}, *direction = self->direction;
  const float *gradient = self->gradient;
  if (self->remembered == 0) {
    return mix(self, direction, SMOOTH_CIRCLE_FIRST_SCALE, gradient, 0, gradient, gradient);
  }
  int newest = self->remembered - 1, oldest = (int)snug_max(0, newest + 1 - SMOOTH_CIRCLE_MEMORY);
  float product =
      mix(self, direction, 1, gradient, 0, gradient, self->moves[newest % SMOOTH_CIRCLE_MEMORY]);
  for (int move = newest; move >= oldest; move--) {
    int i = move % SMOOTH_CIRCLE_MEMORY;
    shares[i] = product / self->curvatures[i];
    product = move > oldest ? mix(self, direction, 1, direction, -shares[i], self->changes[i],
                                  self->moves[(move - 1) % SMOOTH_CIRCLE_MEMORY])
                            : mix(self, direction, self->scale, direction, -shares[i] * self->scale,
                                  self->changes[i], self->changes[i]);
  }
  for (int move = oldest; move <= newest; move++) {
    int i = move % SMOOTH_CIRCLE_MEMORY;
    const float *next = move < newest ? self->changes[(move + 1) % SMOOTH_CIRCLE_MEMORY] : gradient;
    float factor = shares[i] - product / self->curvatures[i];
    product = mix(self, direction, 1, direction, factor, self->moves[i], next);
  }
  return product;
}

static void exchange(float **one, float **other) {
  float *spare = *one;
  *one = *other;
  *other = spare;
}

static void move_to_trial(snug_smooth_circles *self) {
  int i = self->remembered % SMOOTH_CIRCLE_MEMORY;
  float *change = self->changes[i];
  float squared = mix(self, change, 1, self->trial_gradient, -1, self->gradient, change);
  self->curvatures[i] = mix(self, self->moves[i], 1, self->trial, -1, self->at, change);
  bool is_curved = self->curvatures[i] > 0 && squared > 0;
  self->scale = is_curved ? self->curvatures[i] / squared : 0;
  self->remembered = is_curved ? self->remembered + 1 : 0;
  exchange(&self->at, &self->trial);
  exchange(&self->gradient, &self->trial_gradient);
}

/* Returns the new energy, which is the old one if no step could lower it. */
static float descend(snug_smooth_circles *self, float energy) {
  float slope = find_direction(self), length = 1;
  self->world->work +=
      80 + self->quads * (3 + 1.5 * snug_min(self->remembered, SMOOTH_CIRCLE_MEMORY));
  for (int tries = 0; slope > 0 && tries < SMOOTH_CIRCLE_BACKTRACKS; tries++) {
    mix(self, self->trial, 1, self->at, -length, self->direction, self->at);
    float found = snug_smooth_circles_energy(self, self->trial, self->trial_gradient);
    if (found < energy) {
      move_to_trial(self);
      return found;
    }
    length *= SMOOTH_CIRCLE_BACKTRACK;
  }
  return energy;
}

static void read_world(snug_smooth_circles *self, snug_box walls, snug_vec middle) {
  snug_smooth_world *world = self->world;
  double inset = world->scaled->margin - world->scaled->gap / 2;
  self->half_size = snug_sub(snug_sub(walls.max, middle), (snug_vec){inset, inset});
  for (int i = 0; i < self->growth_variable; i += 2) {
    snug_vec at = snug_sub(snug_smooth_position(world, i / 2), middle);
    self->at[i] = (float)at.x;
    self->at[i + 1] = (float)at.y;
  }
  self->at[self->growth_variable] = 0;
  self->remembered = 0;
  world->work += 100 + 3.0 * world->now.count;
}

bool snug_smooth_circles_relax(snug_smooth_circles *self, double target) {
  snug_smooth_world *world = self->world;
  snug_box walls = snug_smooth_walls(world, world->now.values);
  snug_vec middle = snug_times(snug_add(walls.min, walls.max), 0.5);
  read_world(self, walls, middle);
  double base = world->pressure * world->now.values[SMOOTH_SIZE];
  double settled = SMOOTH_CIRCLE_SETTLED * world->pressure / world->now.count;
  float energy = snug_smooth_circles_energy(self, self->at, self->gradient);
  bool goes_on = isfinite(energy);
  for (int review = 0; goes_on && review < SMOOTH_CIRCLE_REVIEWS; review++) {
    float reviewed = energy;
    for (int step = 0; goes_on && step < SMOOTH_CIRCLE_STEPS_PER_REVIEW; step++) {
      float before = energy;
      energy = descend(self, energy);
      goes_on = energy < before;
    }
    double gain = reviewed - energy;
    goes_on &= gain > settled && base + energy - target <= SMOOTH_CIRCLE_REVIEWS_AHEAD * gain;
  }
  if (!(base + energy < target)) {
    return false;
  }
  for (int i = 0; i < self->growth_variable; i += 2) {
    snug_vec at = {self->at[i], self->at[i + 1]};
    snug_smooth_set_position(world, i / 2, snug_add(middle, at));
  }
  world->now.values[SMOOTH_SIZE] += self->at[self->growth_variable];
  world->now.energy = base + energy;
  return true;
}

/* Goes up or down the sizes from a random circle, and stops at each other size by chance. Returns
 * false when it has met no other size. */
static bool swap_similar(snug_smooth_circles *self) {
  snug_smooth_world *world = self->world;
  int rank = (int)snug_random_below(&world->random, (uint32_t)world->now.count);
  int way = snug_random_chance(&world->random, 0.5) ? 1 : -1;
  int one = self->by_radius[rank], other = one;
  double radius = snug_smooth_form_of(world, one)->radius;
  double stop_chance = 1 / (1 + SMOOTH_SWAP_RANKS * world->now.count);
  for (rank += way; rank >= 0 && rank < world->now.count; rank += way) {
    if (snug_smooth_form_of(world, self->by_radius[rank])->radius != radius) {
      other = self->by_radius[rank];
      if (snug_random_chance(&world->random, stop_chance)) {
        break;
      }
    }
  }
  snug_vec position = snug_smooth_position(world, one);
  snug_smooth_set_position(world, one, snug_smooth_position(world, other));
  snug_smooth_set_position(world, other, position);
  return other != one;
}

void snug_smooth_circles_hop(snug_smooth_circles *self) {
  snug_smooth_world *world = self->world;
  double choice = snug_random_unit(&world->random);
  if (choice < SMOOTH_CIRCLE_MOVE_CHANCE) {
    double share = snug_random_unit(&world->random);
    int small = self->by_radius[(int)(share * share * SMOOTH_SMALL_CIRCLES * world->now.count)];
    snug_smooth_move_to_vacancy(world, small);
  } else if (choice > 1 - SMOOTH_CIRCLE_ANY_HOP_CHANCE || !swap_similar(self)) {
    snug_smooth_hop(world);
  }
}
