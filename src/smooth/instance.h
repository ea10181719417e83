/* The instance as `smooth` sees it: every shape is a convex form about its own centre, in a unit
 * that makes a typical copy about 1 in radius. A concave shape stands as its hull. Searchers share
 * all of this, and only read it. */
#pragma once

#include "geom/instance.h"

typedef struct snug_smooth_form {
  enum { SMOOTH_CIRCLE, SMOOTH_ELLIPSE, SMOOTH_POLYGON } kind;
  bool spins; /* whether it may take any angle, and the angle matters */
  double radius, area;
  snug_vec semi_axes;
  const snug_vec *corners;
  int corner_count;
  snug_vec centre; /* in the shape's own coordinates and the user's unit */
} snug_smooth_form;

/* A convex piece of an obstacle, or of what lies outside a polygonal container. */
typedef struct snug_smooth_obstacle {
  snug_smooth_form form;
  snug_vec position, turn;
  double distance; /* that copies must keep from it */
} snug_smooth_obstacle;

/* A container, with the corner of its bounding box at the origin. */
typedef struct snug_smooth_container {
  snug_vec size, limit; /* the size is infinite where it is open */
  double radius;        /* above 0 for a round container */
  snug_smooth_obstacle *obstacles;
  int obstacle_count;
  snug_vec origin; /* where that corner really lies, in the user's unit */
} snug_smooth_container;

typedef struct snug_smooth_instance {
  const snug_instance *instance;
  double unit, gap, margin;
  snug_smooth_form *forms; /* one for each item */
  snug_smooth_container *containers;
  int most_obstacles; /* in any one container */
  bool all_circles, any_polygon;
} snug_smooth_instance;

/* Returns false when out of memory. */
bool snug_smooth_scale(snug_arena *arena, const snug_instance *instance,
                       snug_smooth_instance *self);

/* The side of a polygon from corner `index` to the next, anticlockwise. */
static inline snug_vec snug_smooth_edge(const snug_smooth_form *form, int index) {
  return snug_sub(form->corners[(index + 1) % form->corner_count], form->corners[index]);
}
