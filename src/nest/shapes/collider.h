/* A shape as the search sees it: a disc, or convex pieces. Its origin is the centre of the shape's
 * bounding box. Each piece is kept twice: exactly for contacts, and as floats for the kernels. */
#pragma once

#include "cover/cover.h"

/* Four corners, each with the edge that starts there. A piece's last quad repeats its last edge. */
typedef struct snug_quad {
  double x[4], y[4], normal_x[4], normal_y[4];
  double reach[4]; /* of the piece along the outward normal */
} snug_quad;

/* The same for eight corners, as floats. Slots past a piece's last edge have an endless reach. */
typedef struct snug_octet {
  float x[8], y[8], normal_x[8], normal_y[8], reach[8];
} snug_octet;

/* The boxes of eight pieces. Those past the last piece are empty. */
typedef struct snug_piece_boxes {
  float min_x[8], min_y[8], max_x[8], max_y[8];
} snug_piece_boxes;

typedef struct snug_nest_piece {
  snug_box box;
  int first_quad, first_octet, corners;
  float thickness; /* about its width; overlaps of thin pieces count for less */
} snug_nest_piece;

typedef struct snug_collider {
  snug_nest_piece *pieces;
  snug_quad *quads;
  snug_octet *octets;
  snug_piece_boxes *boxes;
  int piece_count, quad_count, octet_count;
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

static inline int snug_octets_for(int count) {
  return (count + 7) / 8;
}

static inline snug_vec snug_piece_corner(const snug_collider *collider,
                                         const snug_nest_piece *piece, int index) {
  const snug_quad *quad = &collider->quads[piece->first_quad + index / 4];
  return (snug_vec){quad->x[index % 4], quad->y[index % 4]};
}

/* Each returns false when out of memory. */
bool snug_collider_of_cover(snug_arena *arena, snug_cover cover, snug_collider *collider);
bool snug_collider_of_disc(snug_arena *arena, double radius, snug_collider *collider);

/* Gives `collider` room for so many pieces, quads and octets. One that is only ever upright needs
 * no octets. */
bool snug_collider_reserve(snug_arena *arena, int pieces, int quads, int octets,
                           snug_collider *collider);

/* What `snug_collider_turn` takes in time. */
static inline int snug_turning_steps(const snug_collider *collider) {
  return 40 + 8 * collider->quad_count + 8 * collider->octet_count;
}

/* Writes `upright`, turned about its origin, into the room of `turned`. Only a turned collider has
 * its floats. */
void snug_collider_turn(const snug_collider *upright, double degrees, snug_collider *turned);
