/* Polygons with holes, and the test that one is well formed. */
#pragma once

#include "base/arena.h"
#include "geom/plane.h"

/* Ring 0 is the outside and the rest are holes. Rings may run either way round. Each has at least
 * three points, and no two neighbours are equal. */
typedef struct snug_polygon {
  const snug_vec *points;
  const int *ring_start; /* ring r is points[ring_start[r]] up to points[ring_start[r + 1] - 1] */
  int ring_count;
} snug_polygon;

/* The index of the point that follows `point` round its ring. */
static inline int snug_polygon_next(const snug_polygon *polygon, int ring, int point) {
  return point + 1 < polygon->ring_start[ring + 1] ? point + 1 : polygon->ring_start[ring];
}

typedef struct snug_polygon_fault {
  enum {
    SNUG_POLYGON_SOUND,
    SNUG_POLYGON_EDGES_MEET, /* an edge of `ring` meets one of `other_ring`, near `where` */
    SNUG_POLYGON_HOLE_OUTSIDE,
    SNUG_POLYGON_HOLE_IN_HOLE, /* `ring` lies inside `other_ring` */
  } kind;
  int ring, other_ring;
  snug_vec where;
} snug_polygon_fault;

/* Looks for a fault. Returns false when out of memory. */
bool snug_polygon_check(snug_allocator *allocator, const snug_polygon *polygon,
                        snug_polygon_fault *fault);
