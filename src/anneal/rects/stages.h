/* The ways to move blocks. Each has a function that takes over the plan's blocks, and one
 * that tries one move. Each tells the plan when its blocks are valid. `progress` runs from 0 to 1
 * through a stage. */
#pragma once

#include "anneal/rects/bands.h"
#include "anneal/rects/plan.h"
#include "anneal/rects/sequence_pair.h"

typedef struct snug_pulled_point {
  snug_vec at, step; /* `step` is its last move */
  snug_vec pull;     /* the weighted sum of the points that it is drawn to */
  double weight;
} snug_pulled_point;

typedef struct snug_untangling {
  int *block_of;             /* for each numbered copy; -1 if it is left out */
  snug_pulled_point *points; /* one for each block */
  int *order;
  int columns;
  double column_width;
  double draws; /* how often the points are drawn to their nets before they are next dealt */
  int draws_left;
  bool straightens, has_layout;
} snug_untangling;

typedef struct snug_stages {
  snug_plan plan;
  double progress;
  double length;         /* the work that the whole attempt is likely to get */
  double typical_change; /* of the cost, in the moves that probed this stage */
  double room[2];        /* the box that the blocks stay in, except while they are reordered */
  double penalty;        /* the cost of a unit of overlap, or of excess */
  int moves;             /* since the penalty was last adjusted */

  snug_sequence_pair pair;
  snug_rect_block *packed;
  double excess;

  snug_bands bands;
  int *near;
  float *pair_weights;  /* `count` rows of `total`; each multiplies the overlap of two blocks */
  double *overlaps;     /* each block's weighted overlap, or negative if it is not known */
  bool is_own_find;     /* false while spreading still has the blocks that the attempt was given */
  double first_overlap; /* aimed at, as a share of the blocks' area */
  int *pushers;         /* the blocks whose push has yet to be passed on */
  bool *is_pusher;

  snug_untangling untangling;
} snug_stages;

/* Lays the blocks out roughly, by their nets. */
bool snug_untangle_applies(const snug_objective *objective);
bool snug_untangle_init(snug_untangling *self, snug_arena *arena, const snug_blocks *problem,
                        int32_t copies);
void snug_untangle_begin(snug_stages *self);
void snug_untangle_move(snug_stages *self);

/* Moves blocks freely within the room, at a penalty for overlap. */
void snug_spread_begin(snug_stages *self);
void snug_spread_move(snug_stages *self);

/* Begins in the room that untangling chose, from blocks that are worth keeping. */
void snug_spread_begin_untangled(snug_stages *self);

/* Sets the room from the plan's blocks, and puts them in it. */
void snug_spread_choose_room(snug_stages *self);

/* Puts a block at the nearest multiple of the pitch that keeps it in the room. */
void snug_spread_put(const snug_stages *self, snug_rect_block *block, int axis, double at);

/* Changes a sequence pair, at a penalty for reaching beyond the limits. */
void snug_reorder_begin(snug_stages *self);
void snug_reorder_move(snug_stages *self);

/* The same, but never reaches further beyond the limits. */
void snug_reorder_move_inside(snug_stages *self);

/* Slides valid blocks within the spare room, or exchanges two of one size. */
void snug_slide_begin(snug_stages *self);
void snug_slide_move(snug_stages *self);
void snug_slide_exchange(snug_stages *self);

/* Whether two blocks can take each other's places exactly, if need be by turning. */
bool snug_slide_can_exchange(const snug_blocks *problem, const snug_rect_block *blocks, int a,
                             int b);
