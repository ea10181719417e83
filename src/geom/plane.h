/* Points, axis-parallel boxes and rigid motions. y points up. */
#pragma once

#include "base/elementary.h"

#include <math.h>
#include <stdbool.h>

/* fmin and fmax without their care for NaN, which costs a library call. */
static inline double snug_min(double a, double b) {
  return a < b ? a : b;
}

static inline double snug_max(double a, double b) {
  return a > b ? a : b;
}

/* The least of 1, 2, 4 and so on that reaches `length`. */
static inline double snug_power_of_two_from(double length) {
  double power = 1;
  while (power < length) {
    power *= 2;
  }
  return power;
}

typedef struct snug_vec {
  double x, y;
} snug_vec;

static inline snug_vec snug_add(snug_vec a, snug_vec b) {
  return (snug_vec){a.x + b.x, a.y + b.y};
}

static inline snug_vec snug_sub(snug_vec a, snug_vec b) {
  return (snug_vec){a.x - b.x, a.y - b.y};
}

static inline snug_vec snug_times(snug_vec a, double factor) {
  return (snug_vec){a.x * factor, a.y * factor};
}

static inline double snug_dot(snug_vec a, snug_vec b) {
  return a.x * b.x + a.y * b.y;
}

static inline double snug_cross(snug_vec a, snug_vec b) {
  return a.x * b.y - a.y * b.x;
}

static inline double snug_length(snug_vec a) {
  return sqrt(snug_dot(a, a));
}

/* The unit vector at this angle to the x axis. */
static inline snug_vec snug_direction(double radians) {
  snug_vec direction;
  snug_sine_cosine(radians, &direction.y, &direction.x);
  return direction;
}

/* `turn` is (cos, sin) of the angle. */
static inline snug_vec snug_rotate(snug_vec a, snug_vec turn) {
  return (snug_vec){a.x * turn.x - a.y * turn.y, a.x * turn.y + a.y * turn.x};
}

static inline snug_vec snug_unrotate(snug_vec a, snug_vec turn) {
  return snug_rotate(a, (snug_vec){turn.x, -turn.y});
}

typedef struct snug_box {
  snug_vec min, max;
} snug_box;

/* The box that any union replaces. */
static inline snug_box snug_box_empty(void) {
  return (snug_box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
}

static inline snug_box snug_box_union(snug_box a, snug_box b) {
  return (snug_box){{snug_min(a.min.x, b.min.x), snug_min(a.min.y, b.min.y)},
                    {snug_max(a.max.x, b.max.x), snug_max(a.max.y, b.max.y)}};
}

static inline snug_box snug_box_with(snug_box box, snug_vec point) {
  return snug_box_union(box, (snug_box){point, point});
}

static inline snug_vec snug_box_size(snug_box box) {
  return snug_sub(box.max, box.min);
}

static inline snug_box snug_box_moved(snug_box box, snug_vec by) {
  return (snug_box){snug_add(box.min, by), snug_add(box.max, by)};
}

static inline snug_box snug_box_grown(snug_box box, double by) {
  return (snug_box){{box.min.x - by, box.min.y - by}, {box.max.x + by, box.max.y + by}};
}

/* How far two boxes reach into each other; negative when they lie apart. */
static inline double snug_box_overlap(snug_box a, snug_box b) {
  return snug_min(snug_min(a.max.x - b.min.x, b.max.x - a.min.x),
                  snug_min(a.max.y - b.min.y, b.max.y - a.min.y));
}

/* A turn about the origin, then a shift. */
typedef struct snug_pose {
  snug_vec turn, shift;
} snug_pose;

static inline snug_vec snug_apply(snug_pose pose, snug_vec point) {
  return snug_add(snug_rotate(point, pose.turn), pose.shift);
}
