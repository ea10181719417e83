/* A shape as the search sees it: a disc, or convex pieces laid out for vector code. Its origin is
 * the centre of the shape's bounding box. */
#pragma once

#include "cover/cover.h"

/* Four corners, each with the edge that starts there. A piece's last quad repeats its last edge. */
typedef struct snug_quad {
  double x[4], y[4], normal_x[4], normal_y[4];
  double reach[4]; /* of the piece along the outward normal */
} snug_quad;

typedef struct snug_nest_piece {
  snug_box box;
  int first_quad, corners;
  double thickness; /* about its width; overlaps of thin pieces count for less */
} snug_nest_piece;

typedef struct snug_collider {
  snug_nest_piece *pieces;
  snug_quad *quads;
  int piece_count, quad_count;
  snug_box box;
  double radius;       /* above 0 for a disc, whose one piece is its centre */
  double hole;         /* the radius within which a smaller disc may lie, or negative if none may */
  double outer_radius; /* the distance to its furthest point */
  double size_factor;  /* overlaps of large colliders count for more */
  double clearance;    /* that a copy must keep from it */
} snug_collider;

static inline int snug_quads_for(int corners) {
  return (corners + 3) / 4;
}

static inline snug_vec snug_piece_corner(const snug_collider *collider,
                                         const snug_nest_piece *piece, int index) {
  const snug_quad *quad = &collider->quads[piece->first_quad + index / 4];
  return (snug_vec){quad->x[index % 4], quad->y[index % 4]};
}

/* Each returns false when out of memory. */
bool snug_collider_of_cover(snug_arena *arena, snug_cover cover, snug_collider *collider);
bool snug_collider_of_disc(snug_arena *arena, double radius, snug_collider *collider);

/* Gives `collider` room for so many pieces and quads. */
bool snug_collider_reserve(snug_arena *arena, int pieces, int quads, snug_collider *collider);

/* Writes `upright`, turned about its origin, into the room of `turned`. */
void snug_collider_turn(const snug_collider *upright, double degrees, snug_collider *turned);
