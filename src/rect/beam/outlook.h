/* What is worked out once for a node, before its children are ranked. Private to this folder. */
#pragma once

#include "rect/beam/node.h"
#include "rect/bounds/subset_sums.h"

typedef struct snug_outlook {
  snug_valley valley;         /* the narrowest one that a copy fits */
  int64_t headroom;           /* from that valley to the ceiling */
  snug_sums sums[2];          /* the lengths that remaining copies add up to, along x and along y */
  const snug_sums *upward;    /* the second of those, or the first where it serves for both */
  double lost_across;         /* the waste that is sure to come in the other valleys' widths */
  double lost_upward;         /* the same in the heights to the ceiling; the two may overlap */
  double allowance;           /* the most waste that may still come */
  double rank;                /* without that waste, and without the valley's bonuses */
  uint64_t hash, mirror_hash; /* of the skyline */
} snug_outlook;

/* Wastes the valleys that nothing fits, and fills in the outlook. Returns false when the node
 * cannot succeed. */
bool snug_look_ahead(snug_brancher *self, snug_node *node, snug_outlook *outlook);

/* 1 if a copy that the node last looked at has left has this side along the axis, and else 0. Two
 * lengths may share a slot, which at worst gives a bonus in error. */
static inline int snug_side_matches(const snug_brancher *self, int axis, int64_t length) {
  uint64_t slot = (uint64_t)(length < 0 ? -length : length) % BEAM_SIDE_SLOTS;
  return self->sides[axis][slot] == self->visit;
}

/* A skyline's hash is the sum of this over its steps. Stretches that meet add up to the hash of
 * their union, so a child's hash is its parent's plus that of the new copy. */
static inline uint64_t snug_stretch_hash(int64_t left, int64_t right, int64_t height) {
  return (uint64_t)height * (snug_mix((uint64_t)right + 1) - snug_mix((uint64_t)left + 1));
}
