#include "rect/guillotine/positions.h"

#include "rect/guillotine/tuning.h"

const snug_rect_obstacle *snug_defect_under(const snug_rect_container *container,
                                            const int64_t corner[2], const int64_t size[2]) {
  for (int i = 0; i < container->obstacle_count; i++) {
    const snug_rect_obstacle *defect = &container->obstacles[i];
    if (corner[0] < defect->right && defect->left < corner[0] + size[0] &&
        corner[1] < defect->top && defect->bottom < corner[1] + size[1]) {
      return defect;
    }
  }
  return NULL;
}

int64_t snug_next_defect_edge(const snug_rect_container *container, int axis, int64_t position) {
  int64_t nearest = SNUG_UNBOUNDED;
  for (int i = 0; i < container->obstacle_count; i++) {
    int64_t edge = axis == 0 ? container->obstacles[i].right : container->obstacles[i].top;
    nearest = edge > position ? snug_lesser(nearest, edge) : nearest;
  }
  return nearest;
}

typedef struct walk {
  const snug_cut_node *nodes;
  const snug_rect_container *container;
  snug_rect_placement *placements;
  int stages;
  uint32_t count;
  int64_t steps, most_steps;
  uint32_t failed; /* the last node that found no room */
} walk;

/* Moves a part that a cut of this stage frees across its row, past any defects. That takes a cut
 * of the next stage on each side. Returns whether it is then clear and within `limit`. */
static bool clear_defects(walk *self, const snug_cut_node *part, int stage, int64_t corner[2],
                          const int64_t limit[2]) {
  int across = !self->nodes[part->parent].axis;
  const snug_rect_obstacle *defect;
  while ((defect = snug_defect_under(self->container, corner, part->size))) {
    corner[across] = across == 0 ? defect->right : defect->top;
    self->steps++;
    if (stage == self->stages || corner[across] + part->size[across] > limit[across]) {
      return false;
    }
  }
  return true;
}

/* Lays a node out from a corner, and sets how far it reaches. Fails if that is beyond `limit`. */
static bool lay_out(walk *self, uint32_t index, int stage, const int64_t from[2],
                    const int64_t limit[2], int64_t reach[2]) {
  const snug_cut_node *node = &self->nodes[index];
  int64_t corner[2] = {from[0], from[1]};
  bool is_part = node->role == SNUG_CUT_PART;
  if (++self->steps > self->most_steps || corner[0] + node->size[0] > limit[0] ||
      corner[1] + node->size[1] > limit[1] ||
      (is_part && !clear_defects(self, node, stage, corner, limit))) {
    self->failed = index;
    return false;
  }
  reach[0] = corner[0] + node->size[0];
  reach[1] = corner[1] + node->size[1];
  if (is_part && self->placements) {
    self->placements[self->count++] = (snug_rect_placement){corner[0], corner[1], node->content, 0};
  }
  int axis = node->axis;
  int64_t at[2] = {corner[0], corner[1]}, own_limit[2] = {limit[0], limit[1]};
  own_limit[axis] -= node->size[axis]; /* Each child leaves room for those after it. */
  for (uint32_t child = node->first; child; child = self->nodes[child].next) {
    int64_t length = self->nodes[child].size[axis], end[2];
    uint32_t count = self->count;
    own_limit[axis] += length;
    while (!lay_out(self, child, stage + 1, at, own_limit, end)) {
      self->count = count;
      at[axis] = snug_next_defect_edge(self->container, axis, at[axis]);
      if (at[axis] + length > own_limit[axis] || self->steps > self->most_steps) {
        return false;
      }
    }
    at[axis] = reach[axis] = end[axis];
    reach[!axis] = snug_larger(reach[!axis], end[!axis]);
  }
  return true;
}

/* A part at or below a node that adds to the node's size along an axis. */
static uint32_t part_that_reaches(const snug_cut_node *nodes, uint32_t index, int axis) {
  while (nodes[index].first) {
    uint32_t chosen = nodes[index].first;
    for (uint32_t child = chosen; child; child = nodes[child].next) {
      if (nodes[index].axis == axis || nodes[child].size[axis] == nodes[index].size[axis]) {
        chosen = child;
      }
    }
    index = chosen;
  }
  return index;
}

uint32_t snug_position_parts(snug_forest *forest, uint32_t sheet, snug_rect_placement *placements) {
  const snug_cut_node *root = &forest->nodes[sheet];
  snug_size room = snug_sheet_room(forest, sheet);
  if (root->size[0] > room.width || root->size[1] > room.height) {
    forest->work += SAW_NODE_WORK * sqrt(root->parts);
    return part_that_reaches(forest->nodes, sheet, root->size[1] > room.height);
  }
  const snug_rect_container *container = snug_sheet_container(forest, sheet);
  if (!placements && container->obstacle_count == 0) {
    return SNUG_NO_NODE;
  }
  int64_t most_steps =
      SAW_STEPS_A_PART_AMONG_DEFECTS * ((int64_t)root->parts + container->obstacle_count + 1);
  walk self = {forest->nodes, container, placements, forest->rule.stages, .most_steps = most_steps};
  int64_t reach[2];
  bool fits =
      lay_out(&self, sheet, 0, (int64_t[]){0, 0}, (int64_t[]){room.width, room.height}, reach);
  forest->work +=
      (double)self.steps * (SAW_NODE_WORK + SAW_DEFECT_WORK * container->obstacle_count);
  return fits ? SNUG_NO_NODE : part_that_reaches(forest->nodes, self.failed, 0);
}

void snug_make_sheet_fit(snug_forest *forest, uint32_t sheet, snug_run *run, int worker) {
  for (uint32_t removed = 1, part; (part = snug_position_parts(forest, sheet, NULL)); removed++) {
    bool gives_up = removed % SAW_REMOVALS_PER_POLL == 0 && !snug_run_continues(run, worker) &&
                    snug_run_stopped(run) != SNUG_STOP_EFFORT;
    snug_forest_remove(forest, sheet, gives_up ? sheet : part);
  }
}
