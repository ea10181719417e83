/* The beam's partial layouts, and what one search keeps for branching on them. Private to this
 * folder. */
#pragma once

#include "rect/beam/search.h"
#include "rect/beam/tuning.h"

#define SNUG_NO_LINK UINT32_MAX

/* A partial layout. In memory it is followed by a bit for each choice that still has copies, the
 * copies left of each kind, and the steps of its skyline. */
typedef struct snug_node {
  double gain, value, area; /* of the copies placed */
  double waste;             /* the empty area below the skyline */
  uint64_t copies_hash;     /* of which copies are placed, in any order */
  int64_t valley_y;         /* of the valley that it branches on */
  uint32_t last_link;       /* its last placement, in search.c's chains */
  uint32_t copies_left;
  int step_count;
} snug_node;

/* What may go in a valley: one of the task's kinds, in one orientation. */
typedef struct snug_choice {
  snug_size size;
  double gain;
  uint16_t kind;
  uint16_t twin; /* the kind's other choice, or this one if it does not turn */
  bool turned;
} snug_choice;

/* A child that has been ranked but not built: its parent, with one more copy at `x`. */
typedef struct snug_child {
  double rank;
  int64_t x;
  uint32_t parent;
  uint16_t choice;
} snug_child;

typedef struct snug_brancher {
  /* These are fixed for the search. */
  const snug_beam_task *task;
  snug_choice *choices; /* the narrowest first */
  int choice_count, choice_words;
  uint16_t *by_short_side[2]; /* the kinds, by their least length along x and along y */
  bool same_on_both_axes;     /* every kind turns or is square */
  int most_steps;
  size_t node_size, steps_offset;
  double spare_area; /* with `needs_all`, what may be wasted */

  /* By axis and length, modulo the size: the last visit to a node that had a copy left with such a
   * side. Numbering the visits saves clearing the table. */
  uint16_t sides[2][BEAM_SIDE_SLOTS], visit;
  snug_step *scratch_steps;

  /* The children of this level so far. None at or below `threshold` can make the next level. */
  snug_child *children;
  int child_count, beam_width;
  double threshold;
  uint64_t *seen; /* recent children's hashes; one may push out another */
  size_t seen_mask;

  snug_child best; /* the child of most value */
  double value_to_beat;
  bool has_new_best;
  bool dropped; /* some layout was given up that might have succeeded */
  double work;
} snug_brancher;

static inline uint64_t *snug_node_choices(const snug_node *node) {
  return (uint64_t *)(node + 1);
}

static inline uint16_t *snug_node_counts(const snug_brancher *self, const snug_node *node) {
  return (uint16_t *)(snug_node_choices(node) + self->choice_words);
}

static inline snug_step *snug_node_steps(const snug_brancher *self, const snug_node *node) {
  return (snug_step *)((const char *)node + self->steps_offset);
}

/* Takes the narrowest choice out of `bits`, a copy of that word of a node's, and returns it. */
static inline int snug_take_choice(int word, uint64_t *bits) {
  int choice = 64 * word + __builtin_ctzll(*bits);
  *bits &= *bits - 1;
  return choice;
}

/* Sets up everything but the room for children. Returns false when out of memory. */
bool snug_brancher_init(snug_arena *arena, const snug_beam_task *task, snug_brancher *self);

void snug_make_root(snug_brancher *self, snug_node *node);

void snug_make_child(snug_brancher *self, const snug_node *parent, snug_child child,
                     snug_node *node);

/* Wastes the valley up to its lower side, or only the part of it under an obstacle. Returns false
 * when the node has no room for the steps. */
bool snug_node_waste_valley(snug_brancher *self, snug_node *node, snug_valley valley);

/* Lifts the steps over each obstacle that they have reached. Returns false likewise. */
bool snug_node_cover_obstacles(snug_brancher *self, snug_node *node);

/* The x at which a copy can stand in the valley without meeting an obstacle, or -1. */
int64_t snug_clear_position(const snug_rect_container *container, snug_valley valley,
                            snug_size size);
