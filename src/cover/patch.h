/* A patch is some of a shape's area, held as convex tiles, with its convex hull. Cutting patches
 * until their hulls waste little gives a shape's cover. */
#pragma once

#include "geom/ring.h"
#include "geom/shape.h"

typedef struct snug_patch {
  snug_arena arena; /* its own */
  snug_vec *points, *sorted;
  int *starts; /* tile t is points[starts[t]] up to points[starts[t + 1] - 1] */
  int tile_count;
  snug_ring hull;
  double area;
} snug_patch;

/* The area that its hull adds. */
static inline double snug_patch_waste(const snug_patch *patch) {
  return snug_ring_area(patch->hull) - patch->area;
}

/* All of a shape, with `centre` moved to the origin. An ellipse becomes a polygon round it. Returns
 * false when out of memory; the patch must be released either way. */
bool snug_patch_of_shape(snug_allocator *allocator, const snug_shape *shape, snug_vec centre,
                         snug_patch *patch);

/* Cuts along the line that leaves the least waste. One half has no tiles when no line cuts it.
 * Returns false when out of memory; the halves must be released either way. */
bool snug_patch_split(const snug_patch *patch, snug_patch halves[2]);
