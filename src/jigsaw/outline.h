/* The outline of a region, as directed edges in no order, each with the region on its left. Regions
 * are joined and subtracted by adding their edges, since opposite edges on one line cancel. */
#pragma once

#include "geom/plane.h"
#include "jigsaw/tuning.h"

#include <stdint.h>

typedef struct snug_jigsaw_edge {
  snug_vec from, to;
  snug_vec along; /* the unit vector from one to the other */
} snug_jigsaw_edge;

typedef struct snug_jigsaw_outline {
  int count;
  snug_jigsaw_edge edges[JIGSAW_MOST_EDGES];
} snug_jigsaw_outline;

/* One of the two edges at a corner, seen from that corner. */
typedef struct snug_jigsaw_arm {
  double heading; /* of the edge itself, whichever end the corner is */
  double length;
  bool is_closed; /* its far end is a convex corner too, so that nothing can reach past it */
} snug_jigsaw_arm;

/* A convex corner. Headings and openings are not angles but rise with them, by 1 a quarter turn. */
typedef struct snug_jigsaw_corner {
  snug_vec at;
  double opening;
  snug_jigsaw_arm leaving, arriving;
} snug_jigsaw_corner;

/* Points within `touch` of each other are the same. Returns false if the outline has no room. */
bool snug_jigsaw_add_edge(snug_jigsaw_outline *outline, snug_jigsaw_edge edge, double touch);

/* Adds the edges of a convex polygon, whose corners run counter-clockwise and may repeat. */
bool snug_jigsaw_add_quadrangle(snug_jigsaw_outline *outline, const snug_vec corners[4],
                                double touch);

void snug_jigsaw_copy_outline(snug_jigsaw_outline *to, const snug_jigsaw_outline *from);

/* Writes the convex corners, at most one for each edge, and returns their number. */
int snug_jigsaw_list_corners(const snug_jigsaw_outline *outline, double touch,
                             snug_jigsaw_corner *corners);

/* A hash of the edges, measured from `origin` in steps of `step`, whatever their order. */
uint64_t snug_jigsaw_hash_outline(const snug_jigsaw_outline *outline, snug_vec origin, double step);
