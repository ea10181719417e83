/* The beam's partial layouts, and how one branches. Private to the beam search. */
#pragma once

#include "rect/beam/search.h"

/* In memory a node is followed by its live-face bits, its counts by piece, and its steps. */
typedef struct snug_node {
  double gain, value, area; /* of its pieces */
  double waste;
  uint64_t pieces_hash;
  int64_t gap_y;  /* of the gap that it branches on */
  uint32_t trail; /* its last placement */
  uint32_t pieces_left;
  int step_count;
} snug_node;

/* A piece in one orientation. They are sorted by width. */
typedef struct snug_option {
  snug_size size;
  double gain;
  uint16_t piece;
  uint16_t twin; /* the piece's other option, or this one */
  bool turned;
} snug_option;

/* A child that has been ranked but not built. */
typedef struct snug_child {
  double rank;
  int64_t x;
  uint32_t parent;
  uint16_t option;
} snug_child;

enum { SNUG_SIDE_SLOTS = 1024 };

typedef struct snug_brancher {
  const snug_beam_task *task;
  snug_option *options;
  int option_count, live_words;
  uint16_t *by_short_side[2]; /* the pieces, by their least length along x and along y */
  bool same_on_both_axes;
  int most_steps;
  size_t node_size, steps_offset;
  /* By axis and length, modulo the size: the last node at which a remaining piece had that side. */
  uint16_t sides[2][SNUG_SIDE_SLOTS], visit;
  snug_step *spare_steps;
  double spare_area; /* with `all`: what may be wasted */
  double to_beat;

  /* The children offered so far. Below `threshold` none can make the next level. */
  snug_child *children;
  int child_count, width;
  double threshold;
  uint64_t *seen; /* recent children's hashes; one may push out another */
  size_t seen_mask;
  snug_child record; /* the child of most value, when `has_record` */
  bool has_record, dropped;
  double work;
} snug_brancher;

/* Sets up everything but the room for children. */
bool snug_brancher_init(snug_arena *arena, const snug_beam_task *task, snug_brancher *self);

/* Makes room for the children of a beam this wide. */
bool snug_brancher_widen(snug_arena *arena, snug_brancher *self, int width);

void snug_make_root(snug_brancher *self, snug_node *node);

/* Offers the node's children. If leaving its gap empty is worth a try, makes that node in
 * `skipped`, which may be NULL, and returns true. */
bool snug_branch(snug_brancher *self, snug_node *node, uint32_t index, snug_node *skipped);

/* Keeps only the best `width` children. */
void snug_cull_children(snug_brancher *self);

void snug_make_child(snug_brancher *self, const snug_node *parent, snug_child child,
                     snug_node *node);
