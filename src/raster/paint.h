/* Sets the cells that a placed shape covers. */
#pragma once

#include "geom/shape.h"
#include "raster/bitmap.h"

typedef struct snug_brush {
  double resolution; /* cells for each unit of length; the bitmap's corner is the origin */
  double grow;       /* paint this far beyond the shape, as a length */
  bool by_centres; /* only the cells whose centres are covered, rather than all that are entered */
} snug_brush;

/* Returns the work done. */
double snug_paint(snug_bitmap *bitmap, const snug_shape *shape, snug_pose pose, snug_brush brush);
