/* A shape as the search sees it: a disc, or convex pieces laid out for vector code. Its origin is
 * the centre of the shape's bounding box. */
#pragma once

#include "nest/cover.h"

/* Four corners, each with the edge that starts there. A piece's last quad repeats its last edge. */
typedef struct snug_quad {
  double x[4], y[4], normal_x[4], normal_y[4];
  double reach[4]; /* of the piece along the outward normal */
} snug_quad;

typedef struct snug_piece {
  snug_box box;
  int first_quad, corners;
  double girth; /* about its width; overlaps of thin pieces count for less */
} snug_piece;

typedef struct snug_figure {
  snug_piece *pieces;
  snug_quad *quads;
  int piece_count, quad_count;
  snug_box box;
  double radius;    /* above 0 for a disc, whose one piece is its centre */
  double hole;      /* the radius within which a smaller disc may lie, or negative if none may */
  double span;      /* the distance to its furthest point */
  double heft;      /* overlaps of large figures count for more */
  double clearance; /* that a part must keep from it */
} snug_figure;

static inline snug_vec snug_piece_corner(const snug_figure *figure, const snug_piece *piece,
                                         int index) {
  const snug_quad *quad = &figure->quads[piece->first_quad + index / 4];
  return (snug_vec){quad->x[index % 4], quad->y[index % 4]};
}

/* Each returns false when out of memory. */
bool snug_figure_of_cover(snug_arena *arena, snug_cover cover, snug_figure *figure);
bool snug_figure_of_disc(snug_arena *arena, double radius, snug_figure *figure);

/* Gives `figure` room for so many pieces and quads. */
bool snug_figure_reserve(snug_arena *arena, int pieces, int quads, snug_figure *figure);

/* Writes `upright`, turned about its origin, into the room of `turned`. */
void snug_figure_turn(const snug_figure *upright, double degrees, snug_figure *turned);
