/* The numbers that tune the search for upright rectangles. A length is in sides of a block of the
 * mean area, and a temperature in the mean change of the cost in a stage's probes. */
#pragma once

enum {
  SNUG_RECTS_MOST_BLOCKS = 2000, /* obstacles included; each pair has a weight */
  SNUG_RECTS_SEARCHERS = 2,
  SNUG_RECTS_PROBES = 48,        /* moves that measure a stage's unit of temperature */
  SNUG_RECTS_MOST_PROBES = 500,  /* the same, with those that change nothing */
  SNUG_RECTS_ALLOWANCES = 1024,  /* quantiles in the table for the Metropolis rule */
  SNUG_RECTS_SHIFT_SCALES = 5,   /* how many halvings the lengths of shifts range over */
  SNUG_RECTS_SLIDE_SCALES = 10,  /* the same for slides */
  SNUG_RECTS_PARTNER_DRAWS = 12, /* reordering picks the nearest of up to so many blocks */
};

/* ---- The budget ---- */

/* The share of the run's budget. The rest goes to the search for any shapes, which is not held to
 * whole units. Nets gain little from that. */
#define SNUG_RECTS_SHARE 0.5
#define SNUG_RECTS_SHARE_WITH_NETS 0.9

/* Before this search, the one for any shapes has a trial of this share, and of at most this work
 * for each copy. If this one has not beaten it after the second share of its own budget, it gives
 * up. */
#define SNUG_RECTS_RIVAL_SHARE 0.08
#define SNUG_RECTS_RIVAL_WORK 4e7
#define SNUG_RECTS_PATIENCE 0.15

/* The search needs a budget of this work for each pair of blocks. With less, not even untangling
 * comes to a layout, so the search for any shapes gets it all. */
#define SNUG_RECTS_LEAST_PAIR_WORK 2000

/* The shares of that for a first attempt by a strategy, for the one by the best two, and for later
 * ones. */
#define SNUG_RECTS_TRIAL_SHARE 0.04
#define SNUG_RECTS_FINAL_SHARE 0.12
#define SNUG_RECTS_WINNER_SHARE 0.42

/* An attempt takes all of the budget that is left if that is less than this many times its own. */
#define SNUG_RECTS_LAST_STRETCH 1.7

/* An attempt with less work for each block is of no use, so a small budget goes to fewer. */
#define SNUG_RECTS_LEAST_WORK 1.5e6

/* If the budget cannot give one even this work for each block, the search ends at this progress. By
 * then untangling has found a regular netlist's layout. */
#define SNUG_RECTS_HURRIED_WORK 0.8e6
#define SNUG_RECTS_HURRIED_END 0.19

/* The most work for each block in a first attempt, and how that limit grows with each later one. */
#define SNUG_RECTS_FIRST_WORK 5e6
#define SNUG_RECTS_WORK_GROWTH 5

/* The temperature falls between rounds, so an attempt has at least so many, of at most this work.
 */
#define SNUG_RECTS_LEAST_ROUNDS 100
#define SNUG_RECTS_ROUND_WORK 4e6

/* ---- The stages ---- */

/* The progress of an attempt at which untangling and spreading end, and at which sliding begins. */
#define SNUG_RECTS_UNTANGLE_END 0.15
#define SNUG_RECTS_SPREAD_END 0.9
#define SNUG_RECTS_SEARCH_END 0.95

/* Each stage's first and last temperature. The repair reorders what spreading has left. */
#define SNUG_RECTS_SPREAD_HOT 2
#define SNUG_RECTS_UNTANGLED_HOT 0.7
#define SNUG_RECTS_SPREAD_COLD 0.1
#define SNUG_RECTS_REORDER_HOT 0.3
#define SNUG_RECTS_REPAIR_HOT 0.01
#define SNUG_RECTS_REORDER_COLD 0.003
#define SNUG_RECTS_EXCHANGE_HOT 0.6
#define SNUG_RECTS_EXCHANGE_COLD 0.05
#define SNUG_RECTS_SLIDE_HOT 0.1
#define SNUG_RECTS_SLIDE_COLD 0.001

/* A penalty changes by this factor at a time, and stays within this factor of its first value. */
#define SNUG_RECTS_PENALTY_STEP 1.08
#define SNUG_RECTS_PENALTY_RANGE 100

/* A move is not scored if it would have to gain more than so many typical changes. */
#define SNUG_RECTS_LIKELY_GAIN 2

/* ---- Untangling ---- */

/* At first the points are drawn to their nets up to so many times for each block. Each later turn
 * has this share of the draws. */
#define SNUG_RECTS_MOST_DRAWS 1.5
#define SNUG_RECTS_DRAWS_KEPT 0.7

/* A point repeats this share of its last step, and so needs fewer draws. */
#define SNUG_RECTS_MOMENTUM 0.7

/* The chance that the points are turned to lie straight, from one start to the next. */
#define SNUG_RECTS_STRAIGHTEN_CHANCE 0.7

/* ---- Spreading ---- */

/* The overlap aimed at starts at this share of the blocks' area, or the second after untangling. It
 * falls as this power of the way that is left to this progress. */
#define SNUG_RECTS_FIRST_OVERLAP 0.4
#define SNUG_RECTS_UNTANGLED_OVERLAP 0.3
#define SNUG_RECTS_OVERLAP_POWER 3
#define SNUG_RECTS_OVERLAP_END 0.9

/* An overlap counts as its area, and a strip of its depth and this length. */
#define SNUG_RECTS_DEPTH_WEIGHT 0.2

/* The penalty and the pairs' weights are adjusted after so many moves for each block. */
#define SNUG_RECTS_MOVES_PER_ADJUSTMENT 20

/* A short attempt adjusts them sooner: after one move for so much of its work. */
#define SNUG_RECTS_ADJUSTMENT_WORK 4e5

/* The weight of a pair that overlaps rises by this share, times this power of the progress, and up
 * to this limit. Every weight keeps this share of what it has above 1. */
#define SNUG_RECTS_WEIGHT_RISE 0.3
#define SNUG_RECTS_RISE_POWER 2
#define SNUG_RECTS_MOST_WEIGHT 1e4
#define SNUG_RECTS_WEIGHT_FADING 0.98

/* A number drawn from 0 to 1 picks the move. Those above the last of these pick a shift. */
#define SNUG_RECTS_SWAPS_UP_TO 0.4
#define SNUG_RECTS_JUMPS_UP_TO 0.45
#define SNUG_RECTS_TURNS_UP_TO 0.55
#define SNUG_RECTS_ABUTS_UP_TO 0.65

/* How far a jump reaches, and the chance that it reaches across the room instead. */
#define SNUG_RECTS_JUMP 2
#define SNUG_RECTS_FAR_CHANCE 0.15

/* Blocks nearer than this may pass each other. */
#define SNUG_RECTS_NEIGHBOUR 0.2

/* The room's open sides are up to this share longer than those of the best layout. */
#define SNUG_RECTS_MOST_GROWTH 0.05

/* The bands along each axis, for each block in a row of a square layout. */
#define SNUG_RECTS_BANDS_PER_BLOCK 3

/* ---- Reordering and sliding ---- */

/* The chance that a block turns as it changes its place in the orders. */
#define SNUG_RECTS_TURN_CHANCE 0.25

/* The chance that sliding tries an exchange instead. */
#define SNUG_RECTS_EXCHANGE_CHANCE 0.1

/* ---- Work ---- */

#define SNUG_RECTS_WORK_A_SECOND 1e9
#define SNUG_RECTS_MOVE_WORK 70  /* to draw a move */
#define SNUG_RECTS_NEAR_WORK 12  /* for each word of a band, and each block found in them */
#define SNUG_RECTS_WRITE_WORK 15 /* to put a block in the numbered layout, and back */
#define SNUG_RECTS_PACK_WORK 30  /* to pack a block of a sequence pair */
#define SNUG_RECTS_PULL_WORK 4   /* for each pin, to draw points to their nets */
#define SNUG_RECTS_READ_WORK 20  /* for each pair of blocks, to find a sequence pair */
