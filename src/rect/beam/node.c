/* Makes and changes nodes. All the nodes of one search have the same size, which is worked out
 * here, so that a level is one array and a child starts as a copy of its parent. Whatever lies
 * below a node's skyline is final: it is a copy, an obstacle, or counted as waste. */
#include "rect/beam/node.h"

#include "base/sort.h"

#include <string.h>

static int64_t short_side(const snug_beam_kind *kind, int axis) {
  if (kind->turns) {
    return snug_lesser(kind->size.width, kind->size.height);
  }
  return axis == 0 ? kind->size.width : kind->size.height;
}

static bool list_choices(snug_arena *arena, snug_brancher *self, snug_keyed *keyed) {
  const snug_beam_task *task = self->task;
  for (int i = 0; i < task->kind_count; i++) {
    snug_size size = task->kinds[i].size;
    keyed[self->choice_count++] = (snug_keyed){(uint64_t)size.width, 2 * (uint32_t)i};
    if (task->kinds[i].turns) {
      keyed[self->choice_count++] = (snug_keyed){(uint64_t)size.height, 2 * (uint32_t)i + 1};
    }
  }
  /* By kind: one more than the number of its earlier choice, or 0 before it has one. */
  uint16_t *listed = SNUG_NEW(arena, uint16_t, (size_t)task->kind_count);
  if (!listed || !snug_sort_keyed(arena->allocator, keyed, (size_t)self->choice_count)) {
    return false;
  }
  for (int i = 0; i < self->choice_count; i++) {
    uint16_t index = (uint16_t)(keyed[i].index / 2);
    uint16_t twin = (uint16_t)(listed[index] ? listed[index] - 1 : i);
    const snug_beam_kind *kind = &task->kinds[index];
    bool turned = keyed[i].index % 2;
    snug_size size = turned ? snug_size_turned(kind->size) : kind->size;
    self->choices[i] = (snug_choice){size, kind->gain, index, twin, turned};
    self->choices[twin].twin = (uint16_t)i;
    listed[index] = (uint16_t)(i + 1);
  }
  return true;
}

bool snug_brancher_init(snug_arena *arena, const snug_beam_task *task, snug_brancher *self) {
  size_t kinds = (size_t)task->kind_count;
  *self = (snug_brancher){
      .task = task,
      .choices = SNUG_NEW(arena, snug_choice, 2 * kinds),
      .by_short_side = {SNUG_NEW(arena, uint16_t, kinds), SNUG_NEW(arena, uint16_t, kinds)},
      .same_on_both_axes = true,
      .spare_area = task->free_area,
      .value_to_beat = task->value_to_beat};
  snug_keyed *keyed = SNUG_NEW(arena, snug_keyed, 2 * kinds);
  if (arena->failed || !list_choices(arena, self, keyed)) {
    return false;
  }
  for (int axis = 0; axis < 2; axis++) {
    for (uint32_t i = 0; i < kinds; i++) {
      keyed[i] = (snug_keyed){(uint64_t)short_side(&task->kinds[i], axis), i};
    }
    if (!snug_sort_keyed(arena->allocator, keyed, kinds)) {
      return false;
    }
    for (size_t i = 0; i < kinds; i++) {
      self->by_short_side[axis][i] = (uint16_t)keyed[i].index;
    }
  }
  double copies = 0, widths = 0;
  for (size_t i = 0; i < kinds; i++) {
    const snug_beam_kind *kind = &task->kinds[i];
    self->same_on_both_axes &= kind->turns || kind->size.width == kind->size.height;
    self->spare_area -= kind->count * snug_size_area(kind->size);
    copies += kind->count;
    widths += kind->count * (double)short_side(kind, 0);
  }
  /* One raise may add two steps before the count is checked, and one entry marks the wall. */
  const int overrun = 3;
  double two_rows = 2 * (double)task->container.size.width * copies / snug_max(widths, 1);
  self->most_steps = task->step_count + 2 * task->container.obstacle_count +
                     (int)snug_min(copies, two_rows + BEAM_SPARE_STEPS) + overrun;
  size_t step_room = (size_t)self->most_steps + overrun, count_words = (kinds + 3) / 4;
  self->choice_words = (self->choice_count + 63) / 64;
  self->steps_offset =
      sizeof(snug_node) + sizeof(uint64_t) * ((size_t)self->choice_words + count_words);
  self->node_size = self->steps_offset + sizeof(snug_step) * step_room;
  self->scratch_steps = SNUG_NEW(arena, snug_step, step_room);
  return self->scratch_steps != NULL;
}

static void toggle_choice(snug_node *node, int choice) {
  snug_node_choices(node)[choice / 64] ^= UINT64_C(1) << (choice % 64);
}

void snug_make_root(snug_brancher *self, snug_node *node) {
  const snug_beam_task *task = self->task;
  *node = (snug_node){.step_count = task->step_count, .last_link = SNUG_NO_LINK};
  for (int i = 0; i < self->choice_count; i++) {
    toggle_choice(node, i);
  }
  for (int i = 0; i < task->kind_count; i++) {
    snug_node_counts(self, node)[i] = task->kinds[i].count;
    node->copies_left += task->kinds[i].count;
  }
  memcpy(snug_node_steps(self, node), task->steps,
         ((size_t)task->step_count + 1) * sizeof(snug_step));
}

void snug_make_child(snug_brancher *self, const snug_node *parent, snug_child child,
                     snug_node *node) {
  const snug_choice *choice = &self->choices[child.choice];
  memcpy(node, parent, self->steps_offset);
  node->gain += choice->gain;
  node->value += self->task->kinds[choice->kind].value;
  node->area += snug_size_area(choice->size);
  node->copies_hash += snug_mix(self->task->salt + choice->kind);
  node->copies_left--;
  snug_node_counts(self, node)[choice->kind]--;
  if (snug_node_counts(self, node)[choice->kind] == 0) {
    toggle_choice(node, child.choice);
    if (choice->twin != child.choice) {
      toggle_choice(node, choice->twin);
    }
  }
  node->step_count = snug_steps_raise(snug_node_steps(self, node), snug_node_steps(self, parent),
                                      parent->step_count, child.x, child.x + choice->size.width,
                                      parent->valley_y + choice->size.height);
}

static bool raise_in_place(snug_brancher *self, snug_node *node, int64_t left, int64_t right,
                           int64_t top) {
  snug_step *steps = snug_node_steps(self, node), *raised = self->scratch_steps;
  node->step_count = snug_steps_raise(raised, steps, node->step_count, left, right, top);
  memcpy(steps, raised, ((size_t)node->step_count + 1) * sizeof *steps);
  self->work += 10 + 2 * node->step_count;
  return node->step_count <= self->most_steps;
}

bool snug_node_cover_obstacles(snug_brancher *self, snug_node *node) {
  snug_rect_obstacle stretch;
  bool steps_fit = node->step_count <= self->most_steps;
  while (steps_fit && snug_steps_meet_obstacle(snug_node_steps(self, node), node->step_count,
                                               &self->task->container, &stretch)) {
    steps_fit = raise_in_place(self, node, stretch.left, stretch.right, stretch.top);
    self->work += self->task->container.obstacle_count * node->step_count;
  }
  return steps_fit;
}

bool snug_node_waste_valley(snug_brancher *self, snug_node *node, snug_valley valley) {
  const snug_rect_container *container = &self->task->container;
  int64_t end = valley.x + valley.width;
  int64_t left = valley.x, right = end, top = valley.y + snug_lesser(valley.left, valley.right);
  for (int i = 0; i < container->obstacle_count; i++) {
    const snug_rect_obstacle *one = &container->obstacles[i];
    if (one->bottom > valley.y && one->bottom < top && one->left < end && one->right > valley.x) {
      left = snug_larger(valley.x, one->left);
      right = snug_lesser(end, one->right);
      top = one->bottom;
    }
  }
  node->waste += snug_size_area((snug_size){right - left, top - valley.y});
  return raise_in_place(self, node, left, right, top) && snug_node_cover_obstacles(self, node);
}

static const snug_rect_obstacle *obstacle_at(const snug_rect_container *container, int64_t x,
                                             int64_t y, snug_size size) {
  for (int i = 0; i < container->obstacle_count; i++) {
    const snug_rect_obstacle *one = &container->obstacles[i];
    if (one->left < x + size.width && x < one->right && one->bottom < y + size.height &&
        y < one->top) {
      return one;
    }
  }
  return NULL;
}

/* It tries the usual end of the valley, then the other end, then each place from the left. */
int64_t snug_clear_position(const snug_rect_container *container, snug_valley valley,
                            snug_size size) {
  int64_t last = valley.x + valley.width - size.width;
  int64_t usual = snug_valley_position(valley, size), opposite = valley.x + last - usual;
  if (!obstacle_at(container, usual, valley.y, size)) {
    return usual;
  }
  if (!obstacle_at(container, opposite, valley.y, size)) {
    return opposite;
  }
  for (int64_t x = valley.x; x <= last;) {
    const snug_rect_obstacle *met = obstacle_at(container, x, valley.y, size);
    if (!met) {
      return x;
    }
    x = met->right;
  }
  return -1;
}
