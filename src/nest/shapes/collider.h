/* A shape as the search sees it: a disc, or convex pieces laid out for vector code. Its origin is
 * the centre of the shape's bounding box. */
#pragma once

#include "cover/cover.h"

/* Four corners, each with the edge that starts there. A piece's last quad repeats its last edge. */
typedef struct snug_quad {
  double x[4], y[4], normal_x[4], normal_y[4];
  double reach[4]; /* of the piece along the outward normal */
} snug_quad;

enum { SNUG_LANES = 8 }; /* the floats in one vector */

/* Two quads in single precision, which decides all but the closest cases. A piece with an odd
 * number of quads repeats its last. */
typedef struct snug_octet {
  float x[SNUG_LANES], y[SNUG_LANES], normal_x[SNUG_LANES], normal_y[SNUG_LANES];
  float reach[SNUG_LANES];
} snug_octet;

/* The boxes of eight pieces in single precision. Those past the last piece are empty. */
typedef struct snug_box_block {
  float min_x[SNUG_LANES], min_y[SNUG_LANES], max_x[SNUG_LANES], max_y[SNUG_LANES];
} snug_box_block;

typedef struct snug_nest_piece {
  snug_box box;
  int first_quad, corners;
  int first_octet, octet_count;
  double thickness; /* about its width; overlaps of thin pieces count for less */
} snug_nest_piece;

typedef struct snug_collider {
  snug_nest_piece *pieces;
  snug_quad *quads;
  snug_octet *octets;     /* this and `blocks` are filled only in a turned collider */
  snug_box_block *blocks; /* of the pieces, in their order */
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

/* How many vectors hold so many corners or pieces. */
static inline int snug_vectors_for(int count) {
  return (count + SNUG_LANES - 1) / SNUG_LANES;
}

static inline snug_vec snug_piece_corner(const snug_collider *collider,
                                         const snug_nest_piece *piece, int index) {
  const snug_quad *quad = &collider->quads[piece->first_quad + index / 4];
  return (snug_vec){quad->x[index % 4], quad->y[index % 4]};
}

/* Each returns false when out of memory. */
bool snug_collider_of_cover(snug_arena *arena, snug_cover cover, snug_collider *collider);
bool snug_collider_of_disc(snug_arena *arena, double radius, snug_collider *collider);

/* The bytes that so many pieces and quads take, and an empty collider that lives in them. */
size_t snug_collider_bytes(int pieces, int quads);
snug_collider snug_collider_in(void *room, int pieces, int quads);

/* Gives `collider` room for so many pieces and quads. */
bool snug_collider_reserve(snug_arena *arena, int pieces, int quads, snug_collider *collider);

/* Writes `upright`, turned about its origin, into the room of `turned`. */
void snug_collider_turn(const snug_collider *upright, double degrees, snug_collider *turned);
