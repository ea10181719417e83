/* Shapes and containers as bitmaps, in the exact model or in the paper's. */
#pragma once

#include "geom/instance.h"
#include "raster/bitmap.h"

typedef struct snug_raster_grid {
  double resolution; /* cells for each unit of length */
  /* The paper's cells, under which true shapes may overlap slightly. Otherwise a shape sets every
   * cell that it enters. */
  bool paper_model;
} snug_raster_grid;

/* The bitmaps of a shape at one angle. No body may meet the halo of an item placed before it. */
typedef struct snug_bitmaps {
  snug_bitmap body;
  snug_bitmap halo; /* the body and the gap round it; the body itself when there is no gap */
  int halo_width;   /* how many cells the halo's frame extends beyond the body's on each side */
  snug_vec anchor;  /* a placement's x and y, in cells from the body's lower left corner */
  double work;      /* of painting them */
} snug_bitmaps;

/* About how many cells the body spans, which is known before it is made. */
snug_vec snug_raster_extent(const snug_shape *shape, double degrees, snug_raster_grid grid);

/* Makes the bitmaps. The body is never empty. Returns false when out of memory. */
bool snug_rasterize(snug_arena *arena, const snug_shape *shape, double degrees,
                    snug_raster_grid grid, double gap, snug_bitmaps *bitmaps);

/* The corner of the first container's cell (0, 0). */
snug_vec snug_raster_origin(const snug_instance *instance);

/* The gap, cut to the container's diagonal: a longer one rules out no more. */
double snug_raster_gap(const snug_instance *instance);

/* The whole cells that fit across and up the first container, inside its margins. */
snug_vec snug_raster_cells(const snug_instance *instance, snug_raster_grid grid);

/* Those cells, set where a wall's margin or an obstacle's gap rules them out. */
bool snug_raster_walls(snug_arena *arena, const snug_instance *instance, snug_raster_grid grid,
                       snug_bitmap *walls);

/* A resolution that gives at least 100 cells along the container and, if one of modest size can,
 * puts every straight edge on the grid. `*lossless` says that a finer one would gain nothing. */
double snug_raster_resolution(const snug_instance *instance, bool *lossless);
