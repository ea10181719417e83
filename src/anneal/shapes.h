/* What all searchers know of an instance: the outlines of its items and obstacles, and which items
 * can stand in for each other. */
#pragma once

#include "base/run.h"
#include "objective/copies.h"

/* A corner of a convex piece, with the edge that starts there. */
typedef struct snug_anneal_edge {
  snug_vec corner, normal;
  double reach; /* of the piece along the outward normal */
} snug_anneal_edge;

typedef struct snug_anneal_piece {
  const snug_anneal_edge *edges;
  int count;
  snug_vec centre; /* of a disc that holds the piece */
  double radius;
} snug_anneal_piece;

/* A circle, or convex pieces that hold a shape. Its origin is the shape's centroid. */
typedef struct snug_anneal_outline {
  const snug_shape *shape;
  const snug_anneal_piece *pieces;
  int count; /* 0 for a circle */
} snug_anneal_outline;

/* An outline in its place. */
typedef struct snug_anneal_body {
  const snug_anneal_outline *outline;
  snug_pose pose;
  snug_box box;
  bool is_box; /* an upright rectangle, which is forgiven nothing but rounding */
} snug_anneal_body;

typedef struct snug_anneal_obstacle {
  snug_anneal_body body;
  double distance; /* that a copy must keep from it */
} snug_anneal_obstacle;

/* A container's obstacles, with the pieces of its outside if it is a polygon. */
typedef struct snug_anneal_obstacles {
  snug_anneal_obstacle *list;
  int32_t count;
  snug_box_tree tree; /* each entry's `owner` is an index into the list */
} snug_anneal_obstacles;

typedef struct snug_anneal_item {
  const snug_anneal_outline *outline; /* items of the same shape have the same pointer */
  double width;                       /* the most that its box measures, at any allowed angle */
  int32_t first_peer, peer_count;     /* the stretch of `by_value` that has its value */
} snug_anneal_item;

typedef struct snug_anneal_shapes {
  const snug_instance *instance;
  snug_anneal_item *items;
  int32_t *by_value;                /* the items; only for "fill" */
  snug_anneal_obstacles *obstacles; /* by container */
  double typical;                   /* the size of a typical copy */
  double touch;                     /* the overlap that counts as none */
  bool is_open;                     /* the goal has an open size */
  snug_vec furthest;                /* that an open size may grow */
} snug_anneal_shapes;

/* `start` must place a copy. If the run stops meanwhile, the shapes are unfit for use. Returns
 * false when out of memory. */
bool snug_anneal_shapes_init(snug_run *run, const snug_copies *start, snug_anneal_shapes *self);
