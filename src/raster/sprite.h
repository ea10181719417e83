/* Shapes and containers as bitmaps, in the exact model or in the paper's. */
#pragma once

#include "geom/instance.h"
#include "raster/bitmap.h"

typedef struct snug_grid {
  double resolution; /* cells for each unit of length */
  /* The paper's cells, under which true shapes may overlap slightly. Otherwise a shape sets every
   * cell that it enters. */
  bool paper_model;
} snug_grid;

/* A shape at one angle. No body may meet the halo of an item placed before it. */
typedef struct snug_sprite {
  snug_bitmap body;
  snug_bitmap halo; /* the body and the gap round it; the body itself when there is no gap */
  int reach;        /* how many cells the halo's frame extends beyond the body's on each side */
  snug_vec anchor;  /* a placement's x and y, in cells from the body's lower left corner */
} snug_sprite;

/* About how many cells the body spans, which is known before it is made. */
snug_vec snug_sprite_extent(const snug_shape *shape, double degrees, snug_grid grid);

/* The body is never empty. Returns false when out of memory. */
bool snug_sprite_make(snug_arena *arena, const snug_shape *shape, double degrees, snug_grid grid,
                      double gap, snug_sprite *sprite);

/* The corner of the first container's cell (0, 0). */
snug_vec snug_grid_origin(const snug_instance *instance);

/* The gap, cut to the container's diagonal: a longer one rules out no more. */
double snug_grid_gap(const snug_instance *instance);

/* The whole cells that fit across and up the first container, inside its margins. */
snug_vec snug_grid_cells(const snug_instance *instance, snug_grid grid);

/* Those cells, set where a wall's margin or an obstacle's gap rules them out. */
bool snug_grid_walls(snug_arena *arena, const snug_instance *instance, snug_grid grid,
                     snug_bitmap *walls);

/* A resolution that gives at least 100 cells along the container and, if one of modest size can,
 * puts every straight edge on the grid. `*lossless` says that a finer one would gain nothing. */
double snug_grid_resolution(const snug_instance *instance, bool *lossless);
