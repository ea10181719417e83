/* Two groups of pieces are no nearer than their covers. So only while the covers are too near is
 * the larger group split, along its shape's tree, down to single pieces. */
#include "geom/distance.h"

/* The boxes turn with their shape. Upright ones would not do: a finely drawn outline has thin
 * pieces, and at a slant the upright box of each meets those of most others. */
static snug_piece_group group_at(const snug_shape *shape, snug_pose pose,
                                 const snug_box_node *node) {
  snug_piece_group group = {snug_convex_of_box(node->box), shape, pose, node};
  for (int i = 0; i < 4; i++) {
    group.cover.corners[i] = snug_apply(pose, group.cover.corners[i]);
  }
  return group;
}

snug_piece_group snug_all_pieces(const snug_shape *shape, snug_pose pose) {
  return group_at(shape, pose, shape->region->tree.nodes);
}

/* The children of an inner node are its two nodes, and those of a leaf are its pieces. */
static snug_piece_group child_of(const snug_piece_group *parent, uint32_t index) {
  const snug_box_tree *tree = &parent->shape->region->tree;
  const snug_box_node *node = parent->node;
  if (node->second_child) {
    return group_at(parent->shape, parent->pose,
                    index == 0 ? node + 1 : &tree->nodes[node->second_child]);
  }
  int32_t piece = tree->entries[node->first + index].part;
  return (snug_piece_group){.cover = snug_shape_piece(parent->shape, parent->pose, piece)};
}

/* A single piece cannot be split, so it ranks below every group. */
static double divisible_area(const snug_piece_group *group) {
  if (!group->node) {
    return -1;
  }
  snug_vec size = snug_box_size(group->node->box);
  return size.x * size.y;
}

double snug_piece_group_distance(const snug_piece_group *one, const snug_piece_group *other,
                                 double enough, double precision) {
  if (divisible_area(one) < divisible_area(other)) {
    return snug_piece_group_distance(other, one, enough, precision);
  }
  double distance = snug_hull_distance((snug_hull){&one->cover, 1}, (snug_hull){&other->cover, 1},
                                       enough, precision);
  if (distance >= enough || !one->node) {
    return distance;
  }
  uint32_t children = one->node->second_child ? 2 : one->node->count;
  distance = enough;
  for (uint32_t i = 0; i < children && distance >= enough; i++) {
    snug_piece_group child = child_of(one, i);
    distance = snug_piece_group_distance(&child, other, enough, precision);
  }
  return distance;
}
