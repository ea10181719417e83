/* Placed convex pieces, and distances between them found from their support points alone. */
#pragma once

#include "geom/plane.h"

#include <stddef.h>

/* An ellipse, or a polygon of at most four corners. */
typedef struct snug_convex {
  bool curved;
  union {
    snug_vec corners[4]; /* when not curved; some may coincide */
    struct {             /* an ellipse */
      snug_vec centre, turn, semi_axes;
    };
  };
} snug_convex;

static inline snug_convex snug_convex_of_box(snug_box box) {
  return (snug_convex){
      .corners = {box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}}};
}

/* The convex hull of some pieces. */
typedef struct snug_hull {
  const snug_convex *pieces;
  size_t count;
} snug_hull;

/* A point of the piece that lies furthest along `direction`, which must not be zero. */
snug_vec snug_convex_support(const snug_convex *piece, snug_vec direction);

snug_box snug_convex_box(const snug_convex *piece);

/* The distance between two hulls or, when they overlap, minus the shortest move that parts them.
 * It may fall short by `precision`. Returns early with any value known to reach `enough`. */
double snug_hull_distance(snug_hull one, snug_hull other, double enough, double precision);

/* The distance from `point` to the furthest part of the piece; it may fall short by `precision`. */
double snug_convex_furthest(const snug_convex *piece, snug_vec point, double precision);
