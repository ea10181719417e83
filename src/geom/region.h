/* A polygon or a mask, cut into convex pieces so that one distance test serves every shape. */
#pragma once

#include "geom/box_tree.h"
#include "geom/convex.h"
#include "geom/polygon.h"

/* Each piece is a trapezoid with a level top and bottom, whose corners run counter-clockwise from
 * the lower left. The top or the bottom may be a single point. */
typedef struct snug_region {
  snug_convex *pieces;
  int piece_count;
  double area, perimeter;
  snug_box_tree tree; /* each entry's `part` is a piece; a region of few pieces has no nodes */
} snug_region;

/* The polygon must have passed `snug_polygon_check`. */
const snug_region *snug_region_of_polygon(snug_arena *arena, const snug_polygon *polygon);

/* What lies outside a polygon without holes, out to a frame well clear of it. */
const snug_region *snug_region_around_polygon(snug_arena *arena, const snug_polygon *polygon);

/* `cells` holds the rows, top row first, with '#' for a set cell. Cells are unit squares, and the
 * grid's lower left corner is the origin. */
const snug_region *snug_region_of_mask(snug_arena *arena, const char *cells, int rows, int columns);
