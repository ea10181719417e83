/* The energy of circles alone, about the middle of their container. The list of pairs outlives a
 * hop. It always holds the pairs whose places in `listed_at` are within two skins of touching, and
 * only a circle that has strayed further than a skin from that place has its pairs listed again.
 * The order of every sum is fixed, so every processor gives the same result. */
#include "smooth/circles.h"

#include <string.h>

typedef snug_smooth_quad quad;
typedef int32_t quad_mask __attribute__((vector_size(16)));
typedef float point __attribute__((vector_size(8), aligned(4), may_alias));

/* Further than any circle, and yet its square is finite. */
static const float FAR_AWAY = 1e12F;
/* Added to a squared distance, so that it can be divided by. */
static const float NEARLY_ZERO = 1e-12F;

static inline quad positive_part(quad a) {
  return (quad)((quad_mask)a & (a > 0));
}

static inline quad roots(quad a) {
  quad root;
  for (int i = 0; i < 4; i++) {
    root[i] = sqrtf(a[i]);
  }
  return root;
}

/* The squared lengths of two vectors, each twice. */
static inline quad squared_lengths(quad a) {
  quad squares = a * a;
  return squares + (quad){squares[1], squares[0], squares[3], squares[2]};
}

static inline point *point_at(const float *values, int index) {
  return (point *)(values + index);
}

static void forget_pairs(snug_smooth_circles *self) {
  self->pair_count = 0;
  for (int i = 0; i < self->growth_variable; i++) {
    self->listed_at[i] = FAR_AWAY;
  }
}

bool snug_smooth_circles_suit(const snug_smooth_world *world) {
  snug_goal goal = world->instance->goal;
  double smallest = INFINITY, largest = 0, width = world->container->size.x;
  for (int i = 0; i < world->now.count; i++) {
    smallest = snug_min(smallest, snug_smooth_form_of(world, i)->radius);
    largest = snug_max(largest, snug_smooth_form_of(world, i)->radius);
  }
  return (goal == SNUG_SQUARE || goal == SNUG_DISC ||
          (goal == SNUG_STRIP && width <= SMOOTH_CIRCLE_WIDEST)) &&
         world->scaled->all_circles && world->scaled->most_obstacles == 0 &&
         world->now.count <= SMOOTH_MOST_CIRCLES && largest >= SMOOTH_SIMILAR_RADII * smallest &&
         world->scaled->gap <= SMOOTH_CIRCLE_WIDEST_GAP;
}

void snug_smooth_circles_init(snug_smooth_world *world, snug_smooth_circles *self) {
  snug_arena *arena = &world->run->arena;
  int count = world->now.count;
  *self = (snug_smooth_circles){world, .quads = 2 * (count / 4 + 1), .growth_variable = 2 * count,
                                .pair_capacity = SMOOTH_CONTACTS_PER_BODY * count};
  size_t size = 4 * (size_t)self->quads;
  float **arrays[] = {&self->radii, &self->listed_at,      &self->at,       &self->gradient,
                      &self->trial, &self->trial_gradient, &self->direction};
  for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) {
    *arrays[i] = SNUG_NEW(arena, float, size);
  }
  for (int i = 0; i < SMOOTH_CIRCLE_MEMORY; i++) {
    self->moves[i] = SNUG_NEW(arena, float, size);
    self->changes[i] = SNUG_NEW(arena, float, size);
  }
  self->pairs = SNUG_NEW(arena, snug_smooth_pair, (size_t)self->pair_capacity + (size_t)count + 4);
  self->by_radius = SNUG_NEW(arena, int, (size_t)count);
  self->moved = SNUG_NEW(arena, int, (size_t)count);
  if (arena->failed) {
    return;
  }
  for (int i = 0; i < 4 * self->quads; i++) {
    bool is_circle = i < self->growth_variable;
    double radius = is_circle ? snug_smooth_form_of(world, i / 2)->radius : -FAR_AWAY;
    self->radii[i] = (float)(radius + world->scaled->gap / 2);
  }
  for (int body = 0; body < count; body++) {
    double radius = snug_smooth_form_of(world, body)->radius;
    int rank = body;
    for (; rank > 0 && snug_smooth_form_of(world, self->by_radius[rank - 1])->radius > radius;
         rank--) {
      self->by_radius[rank] = self->by_radius[rank - 1];
    }
    self->by_radius[rank] = body;
  }
  forget_pairs(self);
}

/* Lists the circles that have strayed in `moved`, sends them far away, and returns their number. */
static int find_strays(snug_smooth_circles *self, const float *at) {
  int count = 0;
  for (int i = 0; i < self->growth_variable; i += 4) {
    quad shift = *snug_smooth_quads(at + i) - *snug_smooth_quads(self->listed_at + i);
    quad squared = squared_lengths(shift);
    for (int lane = 0; lane < 4; lane += 2) {
      if (squared[lane] > SMOOTH_CIRCLE_SKIN * SMOOTH_CIRCLE_SKIN &&
          i + lane < self->growth_variable) {
        self->moved[count++] = i + lane;
        self->listed_at[i + lane] = FAR_AWAY;
      }
    }
  }
  return count;
}

/* These loops write each pair and then count it or not, which is quicker than to branch. Returns
 * false when the list is full. */
static bool update_pairs(snug_smooth_circles *self, const float *at) {
  int strays = find_strays(self, at), count = 0, end = self->growth_variable;
  if (strays == 0) {
    return true;
  }
  snug_smooth_pair *pairs = self->pairs;
  const float *listed_at = self->listed_at, *radii = self->radii;
  for (int i = 0, listed = self->pair_count; i < listed; i++) {
    snug_smooth_pair pair = pairs[i];
    pairs[count] = pair;
    count += listed_at[pair.one] + listed_at[pair.other] < FAR_AWAY / 2;
  }
  for (int i = 0; i < strays && count <= self->pair_capacity; i++) {
    int one = self->moved[i], first = count;
    quad centre = {at[one], at[one + 1], at[one], at[one + 1]};
    float own_reach = radii[one] + 2 * SMOOTH_CIRCLE_SKIN;
    for (int other = 0; other < end; other += 4) {
      quad reach = positive_part(*snug_smooth_quads(radii + other) + own_reach);
      quad_mask near =
          squared_lengths(*snug_smooth_quads(listed_at + other) - centre) < reach * reach;
      pairs[count].other = (uint16_t)other;
      count -= near[0];
      pairs[count].other = (uint16_t)(other + 2);
      count -= near[2];
    }
    for (int j = first; j < count; j++) {
      pairs[j].one = (uint16_t)one;
      pairs[j].reach = radii[one] + radii[pairs[j].other];
    }
    *point_at(listed_at, one) = *point_at(at, one);
  }
  self->world->work += self->pair_count + strays * (30 + 0.6 * end);
  self->pair_count = count;
  memset(pairs + count, 0, 3 * sizeof *pairs); /* pairs with no reach fill up the last four */
  return count <= self->pair_capacity;
}

static inline quad between_two(const float *at, const snug_smooth_pair *pairs) {
  point first = *point_at(at, pairs[0].other) - *point_at(at, pairs[0].one);
  point second = *point_at(at, pairs[1].other) - *point_at(at, pairs[1].one);
  return (quad){first[0], first[1], second[0], second[1]};
}

static inline void push_apart(float *gradient, snug_smooth_pair pair, point force) {
  *point_at(gradient, pair.one) += force;
  *point_at(gradient, pair.other) -= force;
}

static float separate_pairs(const snug_smooth_circles *self, const float *at, float *gradient) {
  quad energy = {0};
  const snug_smooth_pair *end = self->pairs + self->pair_count;
  for (const snug_smooth_pair *four = self->pairs; four < end; four += 4) {
    quad low = between_two(at, four), high = between_two(at, four + 2);
    quad x = {low[0], low[2], high[0], high[2]}, y = {low[1], low[3], high[1], high[3]};
    quad length = roots(x * x + y * y + NEARLY_ZERO);
    quad reach = {four[0].reach, four[1].reach, four[2].reach, four[3].reach};
    quad depth = positive_part(reach - length), factor = (depth + depth) / length;
    energy += depth * depth;
    low *= (quad){factor[0], factor[0], factor[1], factor[1]};
    high *= (quad){factor[2], factor[2], factor[3], factor[3]};
    push_apart(gradient, four[0], (point){low[0], low[1]});
    push_apart(gradient, four[1], (point){low[2], low[3]});
    push_apart(gradient, four[2], (point){high[0], high[1]});
    push_apart(gradient, four[3], (point){high[2], high[3]});
  }
  return snug_smooth_quad_sum(energy);
}

/* This and the next function write the whole gradient. */
static float keep_in_box(const snug_smooth_circles *self, const float *at, float *gradient) {
  float widens = self->world->instance->goal == SNUG_SQUARE ? 1 : 0;
  float x = (float)self->half_size.x, y = (float)self->half_size.y;
  quad opens = {widens, 1, widens, 1}, energy = {0}, load = {0};
  quad half = (quad){x, y, x, y} + opens * (at[self->growth_variable] / 2);
  for (int i = 0; i < self->quads; i++) {
    quad beyond = snug_smooth_quads(self->radii)[i] - half, centres = snug_smooth_quads(at)[i];
    quad high = positive_part(beyond + centres), low = positive_part(beyond - centres);
    energy += high * high + low * low;
    load += high + low;
    snug_smooth_quads(gradient)[i] = 2 * (high - low);
  }
  gradient[self->growth_variable] = -snug_smooth_quad_sum(load * opens);
  return snug_smooth_quad_sum(energy);
}

static float keep_in_disc(const snug_smooth_circles *self, const float *at, float *gradient) {
  float radius = (float)self->half_size.x + at[self->growth_variable] / 2;
  quad energy = {0}, load = {0};
  for (int i = 0; i < self->quads; i++) {
    quad centres = snug_smooth_quads(at)[i], length = roots(squared_lengths(centres) + NEARLY_ZERO);
    quad depth = positive_part(length + snug_smooth_quads(self->radii)[i] - radius);
    energy += depth * depth;
    load += depth;
    snug_smooth_quads(gradient)[i] = centres * ((depth + depth) / length);
  }
  gradient[self->growth_variable] = -(load[0] + load[2]);
  return energy[0] + energy[2];
}

float snug_smooth_circles_energy(snug_smooth_circles *self, const float *at, float *gradient) {
  snug_smooth_world *world = self->world;
  if (!update_pairs(self, at)) {
    forget_pairs(self);
    return INFINITY;
  }
  float energy = world->instance->goal == SNUG_DISC ? keep_in_disc(self, at, gradient)
                                                    : keep_in_box(self, at, gradient);
  energy += separate_pairs(self, at, gradient);
  gradient[self->growth_variable] += (float)world->pressure;
  world->work += 40 + 5.0 * self->quads + 2.6 * self->pair_count;
  return energy + (float)world->pressure * at[self->growth_variable];
}
