/* The copies are taken in order from the wall. Their edges cut the wall into stretches, and a
 * binary tree over the stretches records how far the copies so far reach from each. So a copy finds
 * its place in logarithmic time, and never overlaps one that came before it. */
#include "rect/goals/push.h"

#include "base/sort.h"

/* Node 1 is the root, and the leaves begin at `leaves`, which is a power of two. */
typedef struct reach_tree {
  size_t leaves;
  int64_t *everywhere; /* by node: a reach that all its stretches have */
  int64_t *somewhere;  /* by node: the greatest reach that was set at it or below it */
} reach_tree;

/* The stretches from `first` up to, but without, `end`. */
typedef struct span {
  size_t first, end;
} span;

static int64_t reach_over(const reach_tree *tree, span along) {
  int64_t reach = 0;
  size_t low = along.first + tree->leaves, high = along.end + tree->leaves;
  for (size_t left = low, right = high - 1; left > 0; left /= 2, right /= 2) {
    reach = snug_larger(reach, snug_larger(tree->everywhere[left], tree->everywhere[right]));
  }
  for (; low < high; low = (low + 1) / 2, high /= 2) {
    reach = low % 2 ? snug_larger(reach, tree->somewhere[low]) : reach;
    reach = high % 2 ? snug_larger(reach, tree->somewhere[high - 1]) : reach;
  }
  return reach;
}

/* The new reach must be greater than any that the span has. */
static void raise_reach(reach_tree *tree, span along, int64_t reach) {
  size_t low = along.first + tree->leaves, high = along.end + tree->leaves;
  for (size_t left = low, right = high - 1; left > 0; left /= 2, right /= 2) {
    tree->somewhere[left] = snug_larger(tree->somewhere[left], reach);
    tree->somewhere[right] = snug_larger(tree->somewhere[right], reach);
  }
  for (; low < high; low = (low + 1) / 2, high /= 2) {
    if (low % 2) {
      tree->everywhere[low] = tree->somewhere[low] = reach;
    }
    if (high % 2) {
      tree->everywhere[high - 1] = tree->somewhere[high - 1] = reach;
    }
  }
}

static int64_t *position_along(snug_rect_placement *one, int axis) {
  return axis == 0 ? &one->x : &one->y;
}

/* Finds each copy's span, and makes an empty tree. Edge 2i begins copy i, and edge 2i + 1 ends it.
 */
static bool cut_wall(snug_arena *arena, const snug_rect_instance *rects,
                     const snug_rect_layout *bin, int across, int64_t forgiven, span *spans,
                     reach_tree *tree) {
  size_t count = 2 * (size_t)bin->count, stretch = 0;
  snug_keyed *edges = SNUG_NEW(arena, snug_keyed, count);
  for (uint32_t i = 0; edges && i < bin->count; i++) {
    int64_t begin = *position_along(&bin->placements[i], across);
    int64_t end = snug_size_along(snug_far_corner(rects, bin->placements[i]), across) - forgiven;
    edges[2 * (size_t)i] = (snug_keyed){(uint64_t)begin, 2 * i};
    edges[2 * (size_t)i + 1] = (snug_keyed){(uint64_t)snug_larger(begin + 1, end), 2 * i + 1};
  }
  if (!edges || !snug_sort_keyed(arena->allocator, edges, count)) {
    return false;
  }
  for (size_t i = 0; i < count; i++) {
    stretch += i > 0 && edges[i].key != edges[i - 1].key ? 1 : 0;
    span *along = &spans[edges[i].index / 2];
    *(edges[i].index % 2 ? &along->end : &along->first) = stretch;
  }
  tree->leaves = (size_t)snug_power_of_two_from((double)stretch);
  tree->everywhere = SNUG_NEW(arena, int64_t, 2 * tree->leaves);
  tree->somewhere = SNUG_NEW(arena, int64_t, 2 * tree->leaves);
  return !arena->failed;
}

static void pass_obstacles(const snug_rect_instance *rects, const snug_rect_container *container,
                           int axis, snug_rect_placement *one) {
  for (bool moved = true; moved;) {
    moved = false;
    for (int i = 0; i < container->obstacle_count; i++) {
      snug_rect_obstacle obstacle = container->obstacles[i];
      snug_size corner = snug_far_corner(rects, *one);
      if (one->x < obstacle.right && obstacle.left < corner.width && one->y < obstacle.top &&
          obstacle.bottom < corner.height) {
        *position_along(one, axis) = axis == 0 ? obstacle.right : obstacle.top;
        moved = true;
      }
    }
  }
}

bool snug_push_to_wall(snug_allocator *allocator, const snug_rect_instance *rects,
                       const snug_rect_container *container, int axis, int64_t forgiven,
                       snug_rect_layout *bin) {
  snug_arena scratch = snug_arena_make(allocator);
  span *spans = SNUG_NEW(&scratch, span, bin->count);
  snug_keyed *order = SNUG_NEW(&scratch, snug_keyed, bin->count);
  snug_rect_placement *before = SNUG_NEW(&scratch, snug_rect_placement, bin->count);
  reach_tree tree;
  bool done = !scratch.failed && cut_wall(&scratch, rects, bin, 1 - axis, forgiven, spans, &tree);
  for (uint32_t i = 0; done && i < bin->count; i++) {
    before[i] = bin->placements[i];
    order[i] = (snug_keyed){(uint64_t)*position_along(&before[i], axis), i};
  }
  done = done && snug_sort_keyed(allocator, order, bin->count);
  uint32_t kept = 0;
  for (uint32_t i = 0; done && i < bin->count; i++) {
    snug_rect_placement one = before[order[i].index];
    span along = spans[order[i].index];
    *position_along(&one, axis) = reach_over(&tree, along);
    pass_obstacles(rects, container, axis, &one);
    int64_t reach = snug_size_along(snug_far_corner(rects, one), axis);
    if (reach <= snug_size_along(container->size, axis)) {
      raise_reach(&tree, along, reach);
      bin->placements[kept++] = one;
    }
  }
  bin->count = kept;
  snug_arena_release(&scratch);
  return done;
}
