/* A quick stand-in for a world of circles alone, which judges hops. It has the same energy in
 * single precision, four numbers at a time. Layouts never come from it, but from hardening. */
#pragma once

#include "smooth/world.h"

typedef float snug_smooth_quad __attribute__((vector_size(16), aligned(4), may_alias));

/* Two circles that are close enough to touch soon, each by the index of its x. */
typedef struct snug_smooth_pair {
  uint16_t one, other;
  float reach; /* the distance that their centres must keep */
} snug_smooth_pair;

/* The variables are each circle's x and y, and then the growth of the open size. Zeros fill them
 * up to an even number of quads. */
typedef struct snug_smooth_circles {
  snug_smooth_world *world;
  int quads, growth_variable;
  float *radii;     /* with half the gap, once for x and once for y */
  float *listed_at; /* where each circle was when its pairs were listed */
  snug_smooth_pair *pairs;
  int pair_count, pair_capacity;
  int *by_radius, *moved; /* all bodies from the smallest up, and room for a list of some */
  snug_vec half_size;     /* of the room for those radii, before any growth */

  /* For the optimiser. */
  float *at, *gradient, *trial, *trial_gradient, *direction;
  float *moves[SMOOTH_CIRCLE_MEMORY], *changes[SMOOTH_CIRCLE_MEMORY];
  float curvatures[SMOOTH_CIRCLE_MEMORY], scale;
  int remembered; /* moves since it last forgot; the arrays hold the latest, in a ring */
} snug_smooth_circles;

/* Whether the world holds circles of several sizes, in a container that this can stand in for. */
bool snug_smooth_circles_suit(const snug_smooth_world *world);

/* The world's bodies must keep their items from now on. A failure shows in the run's arena. */
void snug_smooth_circles_init(snug_smooth_world *world, snug_smooth_circles *self);

/* Leaves out the pressure on the size before growth. Infinite if there are too many pairs. */
float snug_smooth_circles_energy(snug_smooth_circles *self, const float *at, float *gradient);

/* As snug_smooth_relax, but the world's state and energy change only if it gets below `target`.
 * Returns whether it did. */
bool snug_smooth_circles_relax(snug_smooth_circles *self, double target);

/* As snug_smooth_hop. */
void snug_smooth_circles_hop(snug_smooth_circles *self);

static inline snug_smooth_quad *snug_smooth_quads(const float *values) {
  return (snug_smooth_quad *)values;
}

static inline float snug_smooth_quad_sum(snug_smooth_quad a) {
  return (a[0] + a[1]) + (a[2] + a[3]);
}
