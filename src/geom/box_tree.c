/* The tree is built from the top. Each node's entries lie together in the array, and are split in
 * two by position until few enough remain for a leaf. */
#include "geom/box_tree.h"

enum {
  SMALLEST_LEAF = 4, /* a split that would leave fewer entries on one side is made by halving */
  LARGEST_LEAF = 12,
  SAMPLE_SIZE = 32,   /* about this many entries decide where a range is split */
  SPATIAL_DEPTH = 96, /* below it ranges are simply halved, which bounds the recursion */
};

static double doubled_centre(const snug_entry *entry, bool along_x) {
  return along_x ? entry->box.min.x + entry->box.max.x : entry->box.min.y + entry->box.max.y;
}

/* Splits at the mean centre of a sample, across the axis with more boxes side by side. Returns how
 * many entries now lie before the split. All centres are doubled, which saves halving them. */
static uint32_t partition(snug_entry *entries, uint32_t count) {
  snug_box centres = snug_box_empty();
  snug_vec centre_sum = {0, 0}, size_sum = {0, 0};
  uint32_t samples = 0;
  for (uint32_t i = 0; i < count; i += count / SAMPLE_SIZE + 1) {
    samples++;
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

static uint32_t build(snug_box_tree *self, uint32_t first, uint32_t count, int depth) {
  uint32_t index = self->node_count++;
  snug_box_node made = {.box = snug_box_empty(), .first = first, .count = count};
  if (count <= LARGEST_LEAF) {
    for (uint32_t i = first; i < first + count; i++) {
      made.box = snug_box_union(made.box, self->entries[i].box);
    }
  } else {
    uint32_t low = depth < SPATIAL_DEPTH ? partition(self->entries + first, count) : 0;
    if (low < SMALLEST_LEAF || count - low < SMALLEST_LEAF) {
      low = count / 2;
    }
    build(self, first, low, depth + 1);
    made.second_child = build(self, first + low, count - low, depth + 1);
    made.box = snug_box_union(self->nodes[index + 1].box, self->nodes[made.second_child].box);
  }
  self->nodes[index] = made;
  return index;
}

bool snug_box_tree_build(snug_arena *arena, snug_entry *entries, size_t count,
                         snug_box_tree *tree) {
  size_t most_leaves = count / SMALLEST_LEAF + 1;
  *tree = (snug_box_tree){entries, SNUG_NEW(arena, snug_box_node, 2 * most_leaves), 0};
  if (!tree->nodes) {
    return false;
  }
  build(tree, 0, (uint32_t)count, 0);
  return true;
}
