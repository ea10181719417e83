/* The five shapes, in their own coordinates, and what a placement makes of them. */
#pragma once

#include "geom/region.h"

typedef enum snug_shape_kind {
  SNUG_RECT,    /* lower left corner at the origin */
  SNUG_CIRCLE,  /* centred on the origin */
  SNUG_ELLIPSE, /* centred on the origin */
  SNUG_POLYGON,
  SNUG_MASK,
} snug_shape_kind;

typedef struct snug_shape {
  snug_shape_kind kind;
  union {
    snug_vec size;      /* rect */
    snug_vec semi_axes; /* ellipse */
    struct {            /* circle */
      double radius, inner_radius;
    };
    const snug_region *region; /* polygon and mask */
  };
} snug_shape;

/* A circle counts as a full disc, whatever its inner radius. */
double snug_shape_area(const snug_shape *shape);

double snug_shape_perimeter(const snug_shape *shape);

/* Whether a placement's x and y give the bounding box's corner, and not the shape's origin. */
static inline bool snug_shape_placed_by_corner(const snug_shape *shape) {
  return shape->kind == SNUG_RECT || shape->kind == SNUG_MASK;
}

/* The motion that a placement's x, y and angle stand for. */
snug_pose snug_shape_pose(const snug_shape *shape, snug_vec position, double degrees);

/* The shape is the union of this many convex pieces. */
int snug_shape_piece_count(const snug_shape *shape);

snug_convex snug_shape_piece(const snug_shape *shape, snug_pose pose, int index);

snug_box snug_shape_box(const snug_shape *shape, snug_pose pose);

/* The bounding box of the shape turned about its own origin. */
snug_box snug_shape_turned_box(const snug_shape *shape, double degrees);
