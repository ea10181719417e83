/* Convex polygons, as corners that run counter-clockwise. */
#pragma once

#include "base/arena.h"
#include "geom/plane.h"

typedef struct snug_ring {
  snug_vec *corners;
  int count;
} snug_ring;

static inline snug_vec snug_ring_edge(snug_ring ring, int index) {
  return snug_sub(ring.corners[(index + 1) % ring.count], ring.corners[index % ring.count]);
}

double snug_ring_area(snug_ring ring);
double snug_ring_perimeter(snug_ring ring);
snug_box snug_ring_box(snug_ring ring);

/* Sorts by x, then y. Returns false when out of memory. */
bool snug_sort_points(snug_allocator *allocator, snug_vec *points, size_t count);

/* The convex hull of sorted points, written to `room`, which must hold twice as many. */
snug_ring snug_ring_of_sorted(const snug_vec *points, size_t count, snug_vec *room);

/* The convex hull of any points, which it reorders. It has no corners when out of memory. */
snug_ring snug_ring_around(snug_arena *arena, snug_vec *points, size_t count);
