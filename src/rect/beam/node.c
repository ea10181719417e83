#include "rect/beam/node.h"

#include "base/random.h"
#include "base/sort.h"

#include <string.h>

static int64_t short_side(const snug_beam_kind *piece, int axis) {
  snug_size size = piece->size;
  return piece->turns ? snug_lesser(size.width, size.height) : axis ? size.height : size.width;
}

static bool list_options(snug_arena *arena, snug_brancher *self, snug_keyed *keyed) {
  const snug_beam_task *task = self->task;
  for (int i = 0; i < task->piece_count; i++) {
    const snug_beam_kind *piece = &task->pieces[i];
    keyed[self->option_count++] = (snug_keyed){(uint64_t)piece->size.width, 2 * (uint32_t)i};
    if (piece->turns) {
      keyed[self->option_count++] = (snug_keyed){(uint64_t)piece->size.height, 2 * (uint32_t)i + 1};
    }
  }
  uint16_t *first_option = self->by_short_side[0]; /* plus one; the array is not yet in use */
  if (!snug_sort_keyed(arena->allocator, keyed, (size_t)self->option_count)) {
    return false;
  }
  for (int i = 0; i < self->option_count; i++) {
    uint16_t index = (uint16_t)(keyed[i].index / 2),
             twin = first_option[index] ? first_option[index] - 1 : (uint16_t)i;
    const snug_beam_kind *piece = &task->pieces[index];
    bool turned = keyed[i].index % 2;
    snug_size size = turned ? (snug_size){piece->size.height, piece->size.width} : piece->size;
    self->options[i] = (snug_option){size, piece->gain, index, twin, turned};
    self->options[twin].twin = (uint16_t)i;
    first_option[index] = (uint16_t)(i + 1);
  }
  return true;
}

bool snug_brancher_init(snug_arena *arena, const snug_beam_task *task, snug_brancher *self) {
  size_t pieces = (size_t)task->piece_count;
  *self = (snug_brancher){
      .task = task,
      .options = SNUG_NEW(arena, snug_option, 2 * pieces),
      .by_short_side = {SNUG_NEW(arena, uint16_t, pieces), SNUG_NEW(arena, uint16_t, pieces)},
      .same_on_both_axes = true,
      .spare_area = task->free_area,
      .to_beat = task->to_beat};
  snug_keyed *keyed = SNUG_NEW(arena, snug_keyed, 2 * pieces);
  if (arena->failed || !list_options(arena, self, keyed)) {
    return false;
  }
  for (int axis = 0; axis < 2; axis++) {
    for (uint32_t i = 0; i < pieces; i++) {
      keyed[i] = (snug_keyed){(uint64_t)short_side(&task->pieces[i], axis), i};
    }
    if (!snug_sort_keyed(arena->allocator, keyed, pieces)) {
      return false;
    }
    for (size_t i = 0; i < pieces; i++) {
      self->by_short_side[axis][i] = (uint16_t)keyed[i].index;
    }
  }
  double copies = 0, widths = 0;
  for (size_t i = 0; i < pieces; i++) {
    const snug_beam_kind *piece = &task->pieces[i];
    self->same_on_both_axes &= piece->turns || piece->size.width == piece->size.height;
    self->spare_area -= piece->count * snug_size_area(piece->size);
    copies += piece->count;
    widths += piece->count * (double)short_side(piece, 0);
  }
  double across = 2 * (double)task->space.size.width * copies / snug_max(widths, 1);
  self->most_steps =
      task->floor_count + 2 * task->space.obstacle_count + (int)snug_min(copies, across + 16) + 3;
  self->live_words = (self->option_count + 63) / 64;
  self->steps_offset =
      sizeof(snug_node) + sizeof(uint64_t) * ((size_t)self->live_words + (pieces + 3) / 4);
  self->node_size = self->steps_offset + sizeof(snug_step) * ((size_t)self->most_steps + 3);
  self->spare_steps = SNUG_NEW(arena, snug_step, (size_t)self->most_steps + 3);
  return self->spare_steps != NULL;
}

void snug_make_root(snug_brancher *self, snug_node *node) {
  const snug_beam_task *task = self->task;
  *node = (snug_node){.step_count = task->floor_count, .trail = UINT32_MAX};
  for (int i = 0; i < self->option_count; i++) {
    snug_node_live(node)[i / 64] |= UINT64_C(1) << (i % 64);
  }
  for (int i = 0; i < task->piece_count; i++) {
    node->pieces_left += snug_node_counts(self, node)[i] = task->pieces[i].count;
  }
  memcpy(snug_node_steps(self, node), task->floor,
         ((size_t)task->floor_count + 1) * sizeof(snug_step));
}

void snug_make_child(snug_brancher *self, const snug_node *parent, snug_child child,
                     snug_node *node) {
  const snug_option *option = &self->options[child.option];
  memcpy(node, parent, self->steps_offset);
  node->gain += option->gain;
  node->value += self->task->pieces[option->piece].value;
  node->area += snug_size_area(option->size);
  node->pieces_hash += snug_mix(self->task->salt + option->piece);
  node->pieces_left--;
  if (--snug_node_counts(self, node)[option->piece] == 0) {
    snug_node_live(node)[child.option / 64] &= ~(UINT64_C(1) << (child.option % 64));
    snug_node_live(node)[option->twin / 64] &= ~(UINT64_C(1) << (option->twin % 64));
  }
  node->step_count = snug_steps_raise(snug_node_steps(self, node), snug_node_steps(self, parent),
                                      parent->step_count, child.x, child.x + option->size.width,
                                      parent->gap_y + option->size.height);
}

static bool raise_in_place(snug_brancher *self, snug_node *node, int64_t left, int64_t right,
                           int64_t top) {
  snug_step *steps = snug_node_steps(self, node);
  node->step_count = snug_steps_raise(self->spare_steps, steps, node->step_count, left, right, top);
  memcpy(steps, self->spare_steps, ((size_t)node->step_count + 1) * sizeof *steps);
  self->work += 10 + 2 * node->step_count;
  return node->step_count <= self->most_steps;
}

bool snug_node_absorb(snug_brancher *self, snug_node *node) {
  snug_rect_obstacle stretch;
  bool roomy = node->step_count <= self->most_steps;
  while (roomy && snug_steps_meet_obstacle(snug_node_steps(self, node), node->step_count,
                                           &self->task->space, &stretch)) {
    roomy = raise_in_place(self, node, stretch.left, stretch.right, stretch.top);
    self->work += self->task->space.obstacle_count * node->step_count;
  }
  return roomy;
}

bool snug_node_give_up(snug_brancher *self, snug_node *node, snug_valley gap) {
  const snug_rect_container *space = &self->task->space;
  int64_t left = gap.x, right = gap.x + gap.width, top = gap.y + snug_lesser(gap.left, gap.right);
  for (int i = 0; i < space->obstacle_count; i++) {
    const snug_rect_obstacle *one = &space->obstacles[i];
    if (one->bottom > gap.y && one->bottom < top && one->left < gap.x + gap.width &&
        one->right > gap.x) {
      left = snug_larger(gap.x, one->left);
      right = snug_lesser(gap.x + gap.width, one->right);
      top = one->bottom;
    }
  }
  node->waste += snug_size_area((snug_size){right - left, top - gap.y});
  return raise_in_place(self, node, left, right, top) && snug_node_absorb(self, node);
}

static const snug_rect_obstacle *obstruction_at(const snug_rect_container *space, int64_t x,
                                                int64_t y, snug_size size) {
  for (int i = 0; i < space->obstacle_count; i++) {
    const snug_rect_obstacle *one = &space->obstacles[i];
    if (one->left < x + size.width && x < one->right && one->bottom < y + size.height &&
        y < one->top) {
      return one;
    }
  }
  return NULL;
}

int64_t snug_clear_position(const snug_rect_container *space, snug_valley gap, snug_size size) {
  int64_t last = gap.x + gap.width - size.width, x = snug_valley_position(gap, size);
  if (!obstruction_at(space, x, gap.y, size)) {
    return x;
  }
  x = gap.x + last - x;
  if (!obstruction_at(space, x, gap.y, size)) {
    return x;
  }
  x = gap.x;
  for (const snug_rect_obstacle *met; x <= last && (met = obstruction_at(space, x, gap.y, size));) {
    x = met->right;
  }
  return x <= last ? x : -1;
}
