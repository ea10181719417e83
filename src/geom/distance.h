/* How near two placed shapes come, without comparing every piece of one with every piece of the
 * other. */
#pragma once

#include "geom/shape.h"

/* One convex piece, or some of a placed region's tiles inside a convex cover. */
typedef struct snug_portion {
  snug_convex cover;
  const snug_shape *shape;
  snug_pose pose;
  const snug_box_node *node; /* in the region's tree; NULL when `cover` is the piece itself */
} snug_portion;

/* All of a shape whose region has a tree. */
snug_portion snug_whole_region(const snug_shape *shape, snug_pose pose);

/* As `snug_hull_distance` for some two pieces that are less than `enough` apart. If there are none,
 * it returns `enough` or more. */
double snug_portion_distance(const snug_portion *one, const snug_portion *other, double enough,
                             double precision);
