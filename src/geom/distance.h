/* How near two placed shapes come, without comparing every piece of one with every piece of the
 * other. */
#pragma once

#include "geom/shape.h"

/* One convex piece, or some of a placed region's pieces inside a convex cover. */
typedef struct snug_piece_group {
  snug_convex cover;
  const snug_shape *shape;
  snug_pose pose;
  const snug_box_node *node; /* in the region's tree; NULL when `cover` is the piece itself */
} snug_piece_group;

/* All the pieces of a shape. Its region must have a tree. */
snug_piece_group snug_all_pieces(const snug_shape *shape, snug_pose pose);

/* The distance, as `snug_hull_distance` gives it, between some piece of each group that are less
 * than `enough` apart. If no two are, it returns `enough` or more. */
double snug_piece_group_distance(const snug_piece_group *one, const snug_piece_group *other,
                                 double enough, double precision);
