/* A node has a child for each choice that fits its narrowest valley. Most children never make the
 * next level, so each is ranked from its parent's outlook without being built. The rank is worked
 * out in stages, the cheapest first, and a child is dropped once it cannot pass the threshold.
 *
 * The children of a whole level collect in one list, of twice the beam's width. When the list is
 * full the worse half goes, and the threshold rises to the rank of the worst that stays. */
#include "rect/beam/branch.h"

#include "geom/tolerance.h"
#include "rect/beam/outlook.h"

#include <string.h>

/* This is Hoare's selection, which partitions until the child at `last` is in its sorted place. */
void snug_cull_children(snug_brancher *self) {
  snug_child *children = self->children;
  if (self->child_count <= self->beam_width) {
    return;
  }
  int low = 0, high = self->child_count - 1, last = self->beam_width - 1;
  while (low < high) {
    double pivot = children[last].rank;
    int i = low, j = high;
    while (i <= j) {
      while (children[i].rank > pivot) {
        i++;
      }
      while (children[j].rank < pivot) {
        j--;
      }
      if (i <= j) {
        snug_child held = children[i];
        children[i++] = children[j];
        children[j--] = held;
      }
    }
    low = j < last ? i : low;
    high = last < i ? j : high;
  }
  self->work += 20 * self->child_count;
  self->child_count = self->beam_width;
  self->threshold = children[last].rank;
  self->dropped = true;
}

/* The bonus for the widths, rises and ways to the ceiling that a copy leaves in the valley. */
static double bonus_of(const snug_brancher *self, const snug_outlook *outlook, snug_size size,
                       bool at_left) {
  const snug_rank_weights *weights = &self->task->weights;
  snug_valley valley = outlook->valley;
  bool narrower = size.width < valley.width;
  int64_t near = at_left ? valley.left : valley.right, far = at_left ? valley.right : valley.left;
  int widths = snug_side_matches(self, 0, valley.width - size.width);
  int rises = snug_side_matches(self, 1, near - size.height) +
              snug_side_matches(self, 1, narrower ? far : far - size.height);
  int ceilings = snug_side_matches(self, 1, outlook->headroom - size.height) +
                 (narrower ? snug_side_matches(self, 1, outlook->headroom) : 0);
  return weights->width_bonus * widths + weights->rise_bonus * rises +
         weights->ceiling_bonus * ceilings;
}

/* The waste that is sure to come once a copy stands at `x`. */
static double sure_waste(const snug_outlook *outlook, snug_size size, int64_t x) {
  snug_valley valley = outlook->valley;
  int64_t depth = snug_lesser(size.height, x == valley.x ? valley.right : valley.left);
  int64_t beside = snug_sums_loss(&outlook->sums[0], valley.width - size.width);
  int64_t more_above = snug_sums_loss(outlook->upward, outlook->headroom - size.height) -
                       snug_sums_loss(outlook->upward, outlook->headroom);
  return snug_max(outlook->lost_across + (double)depth * (double)beside,
                  outlook->lost_upward + (double)size.width * (double)more_above);
}

/* Children with the same copies and the same skyline hash alike. So do mirror images, unless
 * obstacles tell the two apart. */
static uint64_t hash_of(const snug_brancher *self, const snug_node *node,
                        const snug_outlook *outlook, snug_child child) {
  const snug_choice *choice = &self->choices[child.choice];
  int64_t end = child.x + choice->size.width, wall = self->task->container.size.width;
  uint64_t hash = outlook->hash + snug_stretch_hash(child.x, end, choice->size.height);
  if (self->task->container.obstacle_count == 0) {
    uint64_t mirror =
        outlook->mirror_hash + snug_stretch_hash(wall - end, wall - child.x, choice->size.height);
    hash = mirror < hash ? mirror : hash;
  }
  return snug_mix(hash + node->copies_hash + snug_mix(self->task->salt + choice->kind));
}

/* Finishes the child's rank, and adds it to the list if it is good enough and no repeat. */
static void offer(snug_brancher *self, const snug_node *node, const snug_outlook *outlook,
                  snug_child child) {
  const snug_rect_container *container = &self->task->container;
  const snug_rank_weights *weights = &self->task->weights;
  snug_size size = self->choices[child.choice].size;
  child.rank += bonus_of(self, outlook, size, child.x == outlook->valley.x);
  self->work += 6;
  if (child.rank + weights->noise <= self->threshold) {
    return;
  }
  if (container->obstacle_count > 0) {
    child.x = snug_clear_position(container, outlook->valley, size);
  }
  double waste = sure_waste(outlook, size, child.x);
  child.rank -= weights->waste_cost * waste;
  self->work += 10 + 4 * container->obstacle_count;
  if (child.x < 0 || waste > outlook->allowance || child.rank + weights->noise <= self->threshold) {
    return;
  }
  /* The noise is the hash's top 53 bits as a fraction, so that repeats get the same noise. */
  uint64_t hash = hash_of(self, node, outlook, child);
  child.rank += weights->noise * (double)(int64_t)(hash >> 11) * 0x1p-53;
  self->work += 15;
  if (child.rank > self->threshold && self->seen[hash & self->seen_mask] != hash) {
    self->seen[hash & self->seen_mask] = hash;
    self->children[self->child_count++] = child;
    if (self->child_count == 2 * self->beam_width) {
      snug_cull_children(self);
    }
  }
}

/* Every child is a layout in its own right, so it may be the best though the beam drops it. */
static void note_if_best(snug_brancher *self, const snug_node *node, snug_valley valley,
                         snug_child child) {
  const snug_choice *choice = &self->choices[child.choice];
  double value = node->value + self->task->kinds[choice->kind].value;
  if (!self->task->needs_all && value <= self->value_to_beat) {
    return;
  }
  child.x = snug_clear_position(&self->task->container, valley, choice->size);
  if (child.x >= 0) {
    self->value_to_beat = value * (1 + SNUG_SAME_COST);
    self->best = child;
    self->has_new_best = true;
  }
}

/* How many more steps lie below the ceiling once a copy stands in the valley: from -2 to 1. */
static int added_steps(snug_valley valley, int64_t headroom, snug_size size) {
  int level_sides = (size.height == valley.left) + (size.height == valley.right);
  if (size.width < valley.width) {
    return level_sides == 0 && size.height != headroom ? 1 : 0;
  }
  return size.height == headroom ? -1 : -level_sides;
}

static void offer_children(snug_brancher *self, const snug_node *node, uint32_t index,
                           const snug_outlook *outlook) {
  const snug_rank_weights weights = self->task->weights;
  const snug_valley valley = outlook->valley;
  const int64_t headroom = outlook->headroom;
  const bool may_be_best = !self->task->needs_all || node->copies_left == 1;
  const double most_bonus =
      weights.noise + weights.width_bonus + 2 * (weights.rise_bonus + weights.ceiling_bonus);
  int tried = 0;
  for (int word = 0; word < self->choice_words; word++) {
    for (uint64_t bits = snug_node_choices(node)[word]; bits != 0;) {
      int number = snug_take_choice(word, &bits);
      const snug_choice *choice = &self->choices[number];
      if (choice->size.width > valley.width) {
        self->work += 3 * tried;
        return;
      }
      tried++;
      if (choice->size.height > headroom) {
        continue;
      }
      int steps = added_steps(valley, headroom, choice->size);
      double rank = outlook->rank + choice->gain - weights.step_cost * steps;
      snug_child child = {.rank = rank, .parent = index, .choice = (uint16_t)number};
      if (may_be_best) {
        note_if_best(self, node, valley, child);
      }
      if (rank + most_bonus > self->threshold) {
        child.x = snug_valley_position(valley, choice->size);
        offer(self, node, outlook, child);
        if (self->task->both_sides && steps == 1) {
          child.x = 2 * valley.x + valley.width - choice->size.width - child.x; /* the other end */
          offer(self, node, outlook, child);
        }
      }
    }
  }
  self->work += 3 * tried;
}

bool snug_branch(snug_brancher *self, snug_node *node, uint32_t index, snug_node *skipped) {
  snug_outlook outlook;
  if (!snug_look_ahead(self, node, &outlook)) {
    return false;
  }
  snug_valley valley = outlook.valley;
  node->valley_y = valley.y;
  offer_children(self, node, index, &outlook);
  double area = snug_size_area((snug_size){valley.width, snug_lesser(valley.left, valley.right)});
  if (!skipped || area > snug_min(outlook.allowance, self->task->skip_area)) {
    return false;
  }
  memcpy(skipped, node, self->steps_offset + ((size_t)node->step_count + 1) * sizeof(snug_step));
  return snug_node_waste_valley(self, skipped, valley);
}
