#include "geom/pairs.h"

/* A tree of boxes, joined with itself. */

enum {
  LEAF_SIZE = 12,
  SAMPLE_SIZE = 32,
  SPATIAL_DEPTH = 96, /* below it ranges are simply halved, which bounds the recursion */
};

/* Nodes lie in preorder, so a node's first child follows it. */
typedef struct node {
  snug_box box;
  uint32_t first, count;
  uint32_t second_child; /* 0 in a leaf */
} node;

typedef struct tree {
  snug_entry *entries;
  node *nodes;
  uint32_t node_count;
  double reach;
  snug_pair_visitor *visit;
  void *context;
} tree;

static double doubled_centre(const snug_entry *entry, bool along_x) {
  return along_x ? entry->box.min.x + entry->box.max.x : entry->box.min.y + entry->box.max.y;
}

/* Splits at the mean centre of a sample, across the axis with more boxes side by side. */
static uint32_t partition(snug_entry *entries, uint32_t count) {
  snug_box centres = snug_box_empty();
  snug_vec centre_sum = {0, 0}, size_sum = {0, 0};
  uint32_t samples = 0;
  for (uint32_t i = 0; i < count; i += count / SAMPLE_SIZE + 1, samples++) {
    snug_vec centre = snug_add(entries[i].box.min, entries[i].box.max);
    centres = snug_box_with(centres, centre);
    centre_sum = snug_add(centre_sum, centre);
    size_sum = snug_add(size_sum, snug_box_size(entries[i].box));
  }
  snug_vec spread = snug_box_size(centres);
  double across = spread.x * size_sum.y, upward = spread.y * size_sum.x;
  bool along_x = across == upward ? spread.x > spread.y : across > upward;
  double pivot = (along_x ? centre_sum.x : centre_sum.y) / samples;

  uint32_t low = 0;
  for (uint32_t i = 0; i < count; i++) {
    /* Always swapping is faster than a branch that cannot be predicted. */
    snug_entry entry = entries[i];
    entries[i] = entries[low];
    entries[low] = entry;
    low += doubled_centre(&entry, along_x) < pivot;
  }
  return low;
}

static uint32_t build(tree *self, uint32_t first, uint32_t count, int depth) {
  uint32_t index = self->node_count++;
  node made = {.box = snug_box_empty(), .first = first, .count = count};
  if (count <= LEAF_SIZE) {
    for (uint32_t i = first; i < first + count; i++) {
      made.box = snug_box_union(made.box, self->entries[i].box);
    }
  } else {
    uint32_t low = depth < SPATIAL_DEPTH ? partition(self->entries + first, count) : 0;
    if (low < LEAF_SIZE / 3 || count - low < LEAF_SIZE / 3) {
      low = count / 2;
    }
    build(self, first, low, depth + 1);
    made.second_child = build(self, first + low, count - low, depth + 1);
    made.box = snug_box_union(self->nodes[index + 1].box, self->nodes[made.second_child].box);
  }
  self->nodes[index] = made;
  return index;
}

static bool near(const snug_box *a, const snug_box *b, double reach) {
  return snug_max(snug_max(a->min.x - b->max.x, b->min.x - a->max.x),
                  snug_max(a->min.y - b->max.y, b->min.y - a->max.y)) <= reach;
}

static bool join_leaves(const tree *self, const node *one, const node *other) {
  for (uint32_t i = one->first; i < one->first + one->count; i++) {
    const snug_entry *entry = &self->entries[i];
    if (!near(&entry->box, &other->box, self->reach)) {
      continue;
    }
    for (uint32_t j = one == other ? i + 1 : other->first; j < other->first + other->count; j++) {
      if (near(&entry->box, &self->entries[j].box, self->reach) &&
          !self->visit(self->context, entry, &self->entries[j])) {
        return false;
      }
    }
  }
  return true;
}

static bool join(const tree *self, const node *one, const node *other) {
  if (!near(&one->box, &other->box, self->reach)) {
    return true;
  }
  if (one->count < other->count) {
    return join(self, other, one);
  }
  if (!one->second_child) {
    return join_leaves(self, one, other);
  }
  const node *first = one + 1, *second = &self->nodes[one->second_child];
  if (one == other) {
    return join(self, first, first) && join(self, second, second) && join(self, first, second);
  }
  return join(self, first, other) && join(self, second, other);
}

bool snug_visit_near_pairs(snug_allocator *allocator, snug_entry *entries, size_t count,
                           double reach, snug_pair_visitor *visit, void *context) {
  if (count < 2) {
    return true;
  }
  snug_arena scratch = snug_arena_make(allocator);
  size_t most_leaves = count / (LEAF_SIZE / 3) + 1;
  tree self = {entries, SNUG_NEW(&scratch, node, 2 * most_leaves), 0, reach, visit, context};
  if (!self.nodes) {
    return false;
  }
  build(&self, 0, (uint32_t)count, 0);
  join(&self, self.nodes, self.nodes);
  snug_arena_release(&scratch);
  return true;
}
