#include "geom/distance.h"

/* The boxes turn with their shape. Upright ones would not do: a finely drawn outline has thin
 * tiles, and at a slant the upright box of each meets those of most others. */
static snug_portion portion_at(const snug_shape *shape, snug_pose pose, const snug_box_node *node) {
  snug_vec min = node->box.min, max = node->box.max;
  snug_portion portion = {
      {.corners = {min, {max.x, min.y}, max, {min.x, max.y}}}, shape, pose, node};
  for (int i = 0; i < 4; i++) {
    portion.cover.corners[i] = snug_apply(pose, portion.cover.corners[i]);
  }
  return portion;
}

snug_portion snug_whole_region(const snug_shape *shape, snug_pose pose) {
  return portion_at(shape, pose, shape->region->tree.nodes);
}

static snug_portion child_of(const snug_portion *parent, uint32_t index) {
  const snug_box_tree *tree = &parent->shape->region->tree;
  const snug_box_node *node = parent->node;
  if (node->second_child) {
    return portion_at(parent->shape, parent->pose,
                      index ? &tree->nodes[node->second_child] : node + 1);
  }
  int32_t tile = tree->entries[node->first + index].part;
  return (snug_portion){.cover = snug_shape_piece(parent->shape, parent->pose, tile)};
}

static double divisible_area(const snug_portion *portion) {
  if (!portion->node) {
    return -1;
  }
  snug_vec size = snug_box_size(portion->node->box);
  return size.x * size.y;
}

double snug_portion_distance(const snug_portion *one, const snug_portion *other, double enough,
                             double precision) {
  if (divisible_area(one) < divisible_area(other)) {
    return snug_portion_distance(other, one, enough, precision);
  }
  double distance = snug_hull_distance((snug_hull){&one->cover, 1}, (snug_hull){&other->cover, 1},
                                       enough, precision);
  if (distance >= enough || !one->node) {
    return distance;
  }
  uint32_t children = one->node->second_child ? 2 : one->node->count;
  distance = enough;
  for (uint32_t i = 0; i < children && distance >= enough; i++) {
    snug_portion child = child_of(one, i);
    distance = snug_portion_distance(&child, other, enough, precision);
  }
  return distance;
}
