/* The numbers that tune the filling of one sheet with guillotine cuts. */
#pragma once

enum {
  KNAPSACK_MOST_KINDS = 1000,           /* every pair of them is tried in every pass */
  KNAPSACK_MOST_KINDS_FOR_STRIPS = 100, /* with more, strips take long and fill little */
  KNAPSACK_MOST_COPIES = 200000,        /* that the sheet may have room for */
  KNAPSACK_MOST_SUMS = 2500,            /* normal coordinates along one side of the table */
  KNAPSACK_MOST_CELLS = 8000000,        /* in all of the table's layers together */
  KNAPSACK_LOOKUP_SIZE = 4096,          /* entries from which a length's coordinate is found */
  KNAPSACK_MOST_STAGES = 100,           /* more count as so many, so that they fit a byte */
  KNAPSACK_MOST_LEVELS = 128,           /* of blocks in one pass */
  KNAPSACK_MOST_BREADTH = 8192,         /* blocks that a level keeps */
  KNAPSACK_CANDIDATES = 2,              /* for each of those, since some turn out to be dominated */
  KNAPSACK_SEEN_PER_BLOCK = 256,        /* signatures that are remembered, by the breadth */
  KNAPSACK_MOST_TO_MOVE = 1000,         /* nodes of a tree; it bounds how deep calls on it nest */
  KNAPSACK_BREADTH_FOR_MOVES =
      64, /* of the first pass that moves follow; narrower ones often lead to a proof */
  KNAPSACK_MOVE_BREADTH = 8, /* of the pass that a move makes */
  KNAPSACK_IDLE_MOVES = 300, /* without a new record, after which the moves start afresh */
};

/* A level's blocks have up to so many times the area of the level before, but no more than this
 * share of the sheet's on top of it. */
static const double KNAPSACK_LEVEL_GROWTH = 1.4, KNAPSACK_LEVEL_SHARE = 0.04;

/* Blocks are ranked by their bound, less this share of what their waste would be worth if used. */
static const double KNAPSACK_WASTE_WEIGHT = 0.1;

/* The weights of a broad pass; see snug_pass. A move draws its own, up to twice these. */
static const double KNAPSACK_COPY_WEIGHT = 0.05, KNAPSACK_SPAN_WEIGHT = 0.4;

/* The table is built once the passes have had this share of its work, and only if it takes at most
 * the second share of what is left. */
static const double KNAPSACK_SHARE_BEFORE_TABLE = 0.1, KNAPSACK_TABLE_SHARE = 0.5;

/* The work of trying one cut in the table, one pair of blocks, and one join that fits the sheet. */
static const double KNAPSACK_CUT_WORK = 1, KNAPSACK_PAIR_WORK = 2, KNAPSACK_JOIN_WORK = 8;

/* The work of ranking one join, and what each kind adds to that. */
static const double KNAPSACK_RANK_WORK = 60, KNAPSACK_KIND_WORK = 3;

/* A sheet of a large order gets one pass, whose breadth is the root of its work over this. */
static const double KNAPSACK_WORK_OF_LEAST_PASS = 1e4;

/* A move splits a layout into blocks of at most a share of the sheet, drawn from this range. */
static const double KNAPSACK_LEAST_KEPT = 0.1, KNAPSACK_KEPT_RANGE = 0.5;

/* That a move keeps one of those blocks, and that it does without a kind, so as to find something
 * new. */
static const double KNAPSACK_KEEP_CHANCE = 0.65, KNAPSACK_BAN_CHANCE = 0.1;

/* That a move splits a block although it is small enough. */
static const double KNAPSACK_SPLIT_CHANCE = 0.3;

/* A kept block ranks higher by this share of its area. */
static const double KNAPSACK_KEPT_BONUS = 0.3;

/* The most that chance adds to a kind's copy weight in a move. It is large, since moves otherwise
 * keep coming back to the same few blocks without waste. */
static const double KNAPSACK_COPY_NOISE = 1.2;

/* Moves go on from a layout that is at most this share short of their record. */
static const double KNAPSACK_DEVIATION = 0.005;

/* The moves after a pass get so many times its work. */
static const double KNAPSACK_MOVE_WORK = 4;

/* Turns the time that is left into work. */
static const double KNAPSACK_WORK_A_SECOND = 1e9;
