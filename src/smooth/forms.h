/* The instance's shapes as convex forms about their own centres, in a unit that makes the typical
 * one about 1 in radius. A concave shape stands as its hull. Threads share them. */
#pragma once

#include "geom/instance.h"

typedef struct snug_form {
  enum { SNUG_ROUND, SNUG_OVAL, SNUG_CORNERED } kind;
  bool spins; /* to any angle */
  double radius, area;
  snug_vec axes;
  const snug_vec *corners;
  int corner_count;
  snug_vec centre; /* in the shape's own coordinates and the instance's unit */
} snug_form;

/* A convex piece of an obstacle, or of what lies outside a polygon. */
typedef struct snug_fixture {
  snug_form form;
  snug_vec position, turn;
  double distance; /* to keep from it */
} snug_fixture;

/* A container, with its bounding box's corner at the origin. */
typedef struct snug_room {
  snug_vec size, limit; /* the size is infinite where it is open */
  double radius;
  snug_fixture *fixtures;
  int fixture_count;
  snug_vec origin; /* in the instance's unit */
} snug_room;

typedef struct snug_forms {
  const snug_instance *instance;
  double unit, gap, margin;
  snug_form *items;
  snug_room *rooms;
  int most_fixtures;
  bool all_round, any_cornered;
} snug_forms;

bool snug_forms_build(snug_arena *arena, const snug_instance *instance, snug_forms *self);

/* How far the form reaches along `direction`, a unit vector in its own frame. */
double snug_form_reach(const snug_form *form, snug_vec direction);
