/* A tree of bounding boxes. */
#pragma once

#include "base/arena.h"
#include "geom/plane.h"

#include <stdint.h>

/* A box in the tree. The caller uses `owner` and `part` to say what it stands for, such as a
 * placement and one of its pieces. */
typedef struct snug_entry {
  snug_box box;
  int32_t owner, part;
} snug_entry;

/* Nodes lie in preorder, so a node's first child follows it. */
typedef struct snug_box_node {
  snug_box box;
  uint32_t first, count; /* the entries under the node */
  uint32_t second_child; /* 0 in a leaf */
} snug_box_node;

typedef struct snug_box_tree {
  snug_entry *entries;
  snug_box_node *nodes;
  uint32_t node_count;
} snug_box_tree;

/* Reorders the entries, and keeps pointing at them. */
bool snug_box_tree_build(snug_arena *arena, snug_entry *entries, size_t count, snug_box_tree *tree);
