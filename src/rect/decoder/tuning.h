/* The numbers that tune the placers for rectangles, and the method `randomized`. */
#pragma once

enum {
  FEW_BEST_FIT_COPIES = 32, /* up to so many, best fit looks at each rather than use an index */

  RANDOMIZED_SEARCHERS = 4,
  RANDOMIZED_MOST_SHARED = 5000, /* with more copies there is one searcher, which saves memory */
  RANDOMIZED_FEW = 60, /* up to so many copies and obstacles, half the searchers use bottom-left */
  RANDOMIZED_FIRST_WIDTHS = 6, /* how many strips are tried for the first layout */
};

/* The work of finding a copy's lowest place, and of each step of the skyline that it looks at. */
static const double BOTTOM_LEFT_WORK = 15, BOTTOM_LEFT_STEP_WORK = 3;

/* How often bottom-left asks whether the run goes on. */
static const double BOTTOM_LEFT_WORK_PER_POLL = 1e5;

/* What one searcher spends in a round. It is enough to be worth handing to a thread. */
static const double RANDOMIZED_WORK_PER_ROUND = 3e6;

/* The work of a move, and of sorting a fresh sequence, for each copy. */
static const double RANDOMIZED_MOVE_WORK = 3, RANDOMIZED_SORT_WORK = 60;

/* In a fresh sequence, a copy's size counts for up to this share more than it is. */
static const double RANDOMIZED_NOISE = 0.4;

/* How often a move turns a copy that can turn, and how often the others shift a copy along the
 * sequence rather than swap two. */
static const double RANDOMIZED_TURN_CHANCE = 0.2, RANDOMIZED_SHIFT_CHANCE = 0.3;

/* The mean loss that a move is forgiven, as a share of a copy's mean area. */
static const double RANDOMIZED_TEMPERATURE = 0.03;

/* An attempt fails after this many moves for each copy without a gain, or at most so much work. */
static const double RANDOMIZED_PATIENCE = 300, RANDOMIZED_MOST_FRUITLESS_WORK = 4e7;

/* How far below the best side an attempt aims, as a share of the way to the bound: at first and at
 * most, and at least. A success doubles the share, and a failure quarters it. */
static const double RANDOMIZED_LONGEST_LEAP = 0.25, RANDOMIZED_SHORTEST_LEAP = 0.01;
