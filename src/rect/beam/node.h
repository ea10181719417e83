/* Reading and changing one of the beam's nodes. Private to the beam search. */
#pragma once

#include "rect/beam/branch.h"

static inline uint64_t *snug_node_live(const snug_node *node) {
  return (uint64_t *)(node + 1);
}

static inline uint16_t *snug_node_counts(const snug_brancher *self, const snug_node *node) {
  return (uint16_t *)(snug_node_live(node) + self->live_words);
}

static inline snug_step *snug_node_steps(const snug_brancher *self, const snug_node *node) {
  return (snug_step *)((const char *)node + self->steps_offset);
}

/* Wastes the gap up to its lower side, or only the part of it under an obstacle. Returns false
 * when the node has no room for the steps. */
bool snug_node_give_up(snug_brancher *self, snug_node *node, snug_valley gap);

/* Lifts the steps over each obstacle that they have reached; false as above. */
bool snug_node_absorb(snug_brancher *self, snug_node *node);

/* Where a box can go in the gap without meeting an obstacle, or -1. */
int64_t snug_clear_position(const snug_rect_container *space, snug_valley gap, snug_size size);
