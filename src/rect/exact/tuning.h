/* The numbers that tune the exact test, the 0-1 model and the bounds. */
#pragma once

/* The exact test. */
enum {
  SNUG_EXACT_SEARCHERS = 8,                /* how many share one tree */
  SNUG_EXACT_SHARING_DEPTH = 3,            /* the depth at which they divide its branches */
  SNUG_EXACT_QUICK_UNALIGNED = 2,          /* the most unaligned copies that a quick pass allows */
  SNUG_EXACT_MOST_COORDINATES = 20000,     /* of one copy; with more, the test is not tried */
  SNUG_EXACT_MOST_TABLE_SIZE = 1 << 23,    /* entries in the table of fillable heights */
  SNUG_EXACT_NODES_PER_POLL = 2048,        /* how often stacking asks whether the run goes on */
  SNUG_EXACT_WORK_PER_POLL = 300000,       /* how often a searcher asks the same */
  SNUG_EXACT_WORK_PER_HANDOVER = 100,      /* what a searcher is charged for joining a round */
  SNUG_EXACT_WORK_PER_SUM_WORD = 2,        /* for adding one copy to one word of subset sums */
  SNUG_EXACT_WORK_PER_AREA_TEST = 2000,    /* for a box that its area alone rules out */
  SNUG_EXACT_BOUNDS_WORK_PER_KIND = 20000, /* for the bounds on any other box */
  SNUG_EXACT_WORK_PER_ROUND = 16000000,    /* the most that all searchers spend in one round */
};

/* The work that a part of the test is charged: `fixed`, and `each` for every thing that it handles.
 * Setting up handles each kind and copy at each x. Fixing an x and tiling handle each step of
 * their outline. Stacking handles each pair of boxes once, and then each box at every node. */
typedef struct snug_exact_rate {
  double fixed, each;
} snug_exact_rate;

static const snug_exact_rate SNUG_EXACT_SETUP_WORK = {.fixed = 5e4, .each = 20};
static const snug_exact_rate SNUG_EXACT_FIX_X_WORK = {.fixed = 10, .each = 2};
static const snug_exact_rate SNUG_EXACT_TILING_WORK = {.fixed = 30, .each = 4};
static const snug_exact_rate SNUG_EXACT_STACK_WORK = {.fixed = 300, .each = 4};
static const snug_exact_rate SNUG_EXACT_NODE_WORK = {.fixed = 20, .each = 4};

static inline double snug_exact_work(snug_exact_rate rate, double count) {
  return rate.fixed + rate.each * count;
}

/* The staircase search. */
enum {
  SNUG_STAIRS_MOST_COPIES = 20,       /* with more, the subsets of them are too many */
  SNUG_STAIRS_SHORTEST_SIDE = 100,    /* in a smaller box, trying coordinates is quicker */
  SNUG_STAIRS_LONGEST_SIDE = 1 << 28, /* so that lengths fit 32 bits, and all areas 64 */
  SNUG_STAIRS_MOST_IN_ROW = 7,        /* with room for so many, rows and columns are not counted */
  SNUG_STAIRS_MOST_BYTES = 1 << 28,   /* for its states; with more, it gives the box up */
  SNUG_STAIRS_FIRST_BREADTH = 4,      /* how many states a level keeps in the first sweep */
  SNUG_STAIRS_BREADTH_GROWTH = 8,     /* the factor from a sweep that fails to the next */
  SNUG_STAIRS_MOST_OVERRUN = 4,       /* times its breadth, before a sweep first cuts a level */
  SNUG_STAIRS_FEWEST_TO_SHARE = 32,   /* a level with fewer states has one searcher */
  SNUG_STAIRS_RUNS_PER_SEARCHER = 16, /* of neighbouring fronts, on one level */
  SNUG_STAIRS_SETUP_WORK = 100000,    /* for preparing the searchers for a box */
  SNUG_STAIRS_WORK_PER_SUBSET = 100,  /* for listing the sums of one subset's lengths */
  SNUG_STAIRS_WORK_PER_SCALES = 600,  /* for weighing one subset under all scales */
};

/* Its share of the work on a box that both tests can take, and on one with no area to spare. */
static const double SNUG_STAIRS_SHARE = 0.9;
static const double SNUG_STAIRS_TILING_SHARE = 0.2;

/* The share of its work that goes to the highest box that would be better, while a lower one is
 * tested. */
static const double SNUG_STAIRS_TOP_SHARE = 0.6;

/* Moving a copy, trimming and weighing handle each stair, and a lookup each staircase that it
 * passes. Between levels, each state and each source of a front is handled. */
static const snug_exact_rate SNUG_STAIRS_MOVES_WORK = {.fixed = 20, .each = 20};
static const snug_exact_rate SNUG_STAIRS_TRIM_WORK = {.fixed = 20, .each = 8};
static const snug_exact_rate SNUG_STAIRS_SCALES_WORK = {.fixed = 100, .each = 100};
static const snug_exact_rate SNUG_STAIRS_LOOKUP_WORK = {.fixed = 80, .each = 1};
static const snug_exact_rate SNUG_STAIRS_LEVEL_WORK = {.fixed = 300, .each = 25};

/* Beyond any of these, the 0-1 model is refused without counting its size in full. */
enum {
  SNUG_SQUARE_MIP_MOST_COORDINATES = 100000, /* along one axis */
  SNUG_SQUARE_MIP_MOST_COPIES = 2000,        /* in the instance */
  SNUG_SQUARE_MIP_MOST_OVERSIZE = 100,       /* times the entries that a model may have */
};

/* The bounds. */
enum {
  SNUG_DUAL_MOST_PARTS = 5,        /* the greatest parameter of the family SNUG_DUAL_PARTS */
  SNUG_DUAL_FIRST_DIVISOR = 3,     /* lengths above capacity / this become parameters first */
  SNUG_DUAL_LAST_DIVISOR = 48,     /* lengths up to capacity / this never do */
  SNUG_DUAL_MOST_TERMS = 300000,   /* pairs of functions times kinds, for one box */
  SNUG_DUAL_FEW_FUNCTIONS = 4,     /* how many bound a height, with many widths or many kinds */
  SNUG_DUAL_MANY_KINDS = 5000,     /* how many kinds are many */
  SNUG_WIDTH_MOST_TERMS = 2000000, /* widths times terms; beyond it no width is bounded singly */
  SNUG_WIDTH_EXTRA_TERMS = 20,     /* a width takes a term for each kind, and these */
};
