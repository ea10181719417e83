#include "geom/shape.h"

#include "geom/angle.h"

static bool has_region(const snug_shape *shape) {
  return shape->kind == SNUG_POLYGON || shape->kind == SNUG_MASK;
}

static snug_vec semi_axes(const snug_shape *shape) {
  return shape->kind == SNUG_CIRCLE ? (snug_vec){shape->radius, shape->radius} : shape->semi_axes;
}

double snug_shape_area(const snug_shape *shape) {
  if (shape->kind == SNUG_RECT) {
    return shape->size.x * shape->size.y;
  }
  if (has_region(shape)) {
    return shape->region->area;
  }
  return SNUG_PI * semi_axes(shape).x * semi_axes(shape).y;
}

double snug_shape_perimeter(const snug_shape *shape) {
  if (shape->kind == SNUG_RECT) {
    return 2 * (shape->size.x + shape->size.y);
  }
  if (has_region(shape)) {
    return shape->region->perimeter;
  }
  /* Ramanujan's second approximation: exact for a circle, and within 0.05% for any ellipse. */
  snug_vec axes = semi_axes(shape);
  double ratio = (axes.x - axes.y) / (axes.x + axes.y);
  double h = 3 * ratio * ratio;
  return SNUG_PI * (axes.x + axes.y) * (1 + h / (10 + sqrt(4 - h)));
}

snug_pose snug_shape_pose(const snug_shape *shape, snug_vec position, double degrees) {
  snug_pose pose = {snug_turn(degrees), {0, 0}};
  pose.shift = snug_shape_placed_by_corner(shape)
                   ? snug_sub(position, snug_shape_box(shape, pose).min)
                   : position;
  return pose;
}

int snug_shape_piece_count(const snug_shape *shape) {
  return has_region(shape) ? shape->region->piece_count : 1;
}

snug_convex snug_shape_piece(const snug_shape *shape, snug_pose pose, int index) {
  if (shape->kind == SNUG_CIRCLE || shape->kind == SNUG_ELLIPSE) {
    return (snug_convex){
        .curved = true, .centre = pose.shift, .turn = pose.turn, .semi_axes = semi_axes(shape)};
  }
  snug_convex piece = has_region(shape) ? shape->region->pieces[index]
                                        : snug_convex_of_box((snug_box){.max = shape->size});
  for (int i = 0; i < 4; i++) {
    piece.corners[i] = snug_apply(pose, piece.corners[i]);
  }
  return piece;
}

snug_box snug_shape_box(const snug_shape *shape, snug_pose pose) {
  snug_box box = snug_box_empty();
  for (int i = 0; i < snug_shape_piece_count(shape); i++) {
    snug_convex piece = snug_shape_piece(shape, pose, i);
    box = snug_box_union(box, snug_convex_box(&piece));
  }
  return box;
}

snug_box snug_shape_turned_box(const snug_shape *shape, double degrees) {
  return snug_shape_box(shape, (snug_pose){.turn = snug_turn(degrees)});
}
