/* The numbers that tune the `beam` method's search for each goal. Those of one beam search are in
 * beam/tuning.h. */
#pragma once

#include "rect/beam/batch.h"
#include "rect/beam/tuning.h"

/* The attempts of a batch. Large ones come first, so that the small ones even out the threads. */

/* What an attempt for "strip", "square" or "area" does. Unless its row says otherwise, it aims a
 * little below the best cost, and searches from an empty box. */
typedef struct snug_box_attempt {
  double work_share;
  bool aims_at_bound;       /* it aims straight at the bound */
  bool never_aims_at_bound; /* not even when the others do, because that box has no spare area */
  bool keeps_bottom;        /* it keeps the best layout's bottom, though it could search it all */
  uint64_t squeezes_every;  /* in every so many batches it squeezes the best layout instead */
} snug_box_attempt;

enum {
  BOX_WIDE,
  BOX_WIDE_OR_SQUEEZE,
  BOX_MEDIUM_ABOVE_BOUND,
  BOX_MEDIUM,
  BOX_TOP,
  BOX_SQUEEZE,
  BOX_TOP_ABOVE_BOUND,
  BOX_AT_BOUND
};

static const snug_box_attempt BEAM_BOX_ATTEMPTS[SNUG_BATCH_SIZE] = {
    [BOX_WIDE] = {.work_share = 0.25},
    [BOX_WIDE_OR_SQUEEZE] = {.work_share = 0.25, .squeezes_every = 2},
    [BOX_MEDIUM_ABOVE_BOUND] = {.work_share = 0.125, .never_aims_at_bound = true},
    [BOX_MEDIUM] = {.work_share = 0.125},
    [BOX_TOP] = {.work_share = 0.0625, .keeps_bottom = true},
    [BOX_SQUEEZE] = {.work_share = 0.0625, .keeps_bottom = true, .squeezes_every = 1},
    [BOX_TOP_ABOVE_BOUND] = {.work_share = 0.0625,
                             .keeps_bottom = true,
                             .never_aims_at_bound = true},
    [BOX_AT_BOUND] = {.work_share = 0.0625, .aims_at_bound = true},
};

/* What an attempt for "fill" does. Unless its row says otherwise, it seeks more value from an empty
 * box. */
typedef struct snug_fill_attempt {
  double work_share;
  bool seeks_all;    /* where every copy might fit, only that will do */
  bool keeps_bottom; /* as above */
} snug_fill_attempt;

enum {
  FILL_WIDE,
  FILL_WIDE_ALL,
  FILL_MEDIUM,
  FILL_MEDIUM_ALL,
  FILL_TOP,
  FILL_TOP_OR_ALL,
  FILL_SECOND_TOP,
  FILL_SECOND_TOP_OR_ALL
};

static const snug_fill_attempt BEAM_FILL_ATTEMPTS[SNUG_BATCH_SIZE] = {
    [FILL_WIDE] = {.work_share = 0.25},
    [FILL_WIDE_ALL] = {.work_share = 0.25, .seeks_all = true},
    [FILL_MEDIUM] = {.work_share = 0.125},
    [FILL_MEDIUM_ALL] = {.work_share = 0.125, .seeks_all = true},
    [FILL_TOP] = {.work_share = 0.0625, .keeps_bottom = true},
    [FILL_TOP_OR_ALL] = {.work_share = 0.0625, .keeps_bottom = true, .seeks_all = true},
    [FILL_SECOND_TOP] = {.work_share = 0.0625, .keeps_bottom = true},
    [FILL_SECOND_TOP_OR_ALL] = {.work_share = 0.0625, .keeps_bottom = true, .seeks_all = true},
};

/* For each kind: sorting it into the tables, and bounding it. */
static const double BEAM_SETUP_WORK_PER_KIND = 1200;

/* "strip", "square" and "area". */

/* The work for first layouts, when there is one width to try and when there are several. */
static const double BOX_ONE_WIDTH_WORK = 3e7, BOX_MANY_WIDTHS_WORK = 1.2e8;
static const double BOX_FIRST_WIDTH_RATIO = 1.04; /* between first widths for an area */
static const double BOX_GOLDEN_STEP = 0.618;      /* spreads the first sides of a square evenly */

/* The most work that goes to finding a squarer box of the same area, with powers of two. */
static const double BOX_SQUARER_WORK = 2e8;

/* The stride at first, its limits, and its factors after a batch that improves and one that fails.
 */
static const double BOX_FIRST_STRIDE = 0.5, BOX_LEAST_STRIDE = 0.05, BOX_MOST_STRIDE = 0.6;
static const double BOX_STRIDE_GROWTH = 2, BOX_STRIDE_DECAY = 0.7;
static const double BOX_SMALL_STRIDE = 0.3; /* from here up, only one attempt aims at the bound */

/* A width near another is within this factor of it. The power makes small factors likelier. */
static const double BOX_NEAR_WIDTH_FACTOR = 4, BOX_NEAR_WIDTH_POWER = 3;
static const double BOX_CONSTRUCTION_WORK = 600; /* a copy, for an attempt to construct a start */
static const double BOX_WIDTH_DRAW_WORK = 500;   /* to draw a width and find its height */
enum {
  BOX_FIRST_WIDTHS = 40,          /* constructed for each ordering rule */
  BOX_WIDTH_DRAWS = 64,           /* the most that one choice of a box for "area" makes */
  BOX_CANDIDATES = 3,             /* it takes the largest of so many boxes that may hold all */
  BOX_FEW_COPIES = 20,            /* with more copies, every second width is near a good one */
  BOX_MOST_KINDS_BOUNDED = 200,   /* with more kinds, a box is checked by its area alone */
  BOX_FEWEST_TO_KEEP_BOTTOM = 31, /* copies, for `keeps_bottom` to count */
  BOX_MOST_TO_SQUEEZE = 1000,     /* copies */
  BOX_LEAST_WIDTH_PERCENT = 99    /* of the box that the best layout must span to be a start */
};

/* The base weights with which the searches take turns (search/turns.h). The batches' is 1. That of
 * the perturbation grows with the copies, as the batches see less and less of a layout. */
static const double BOX_LARGE_FIRST_WEIGHT = 0.5;
static const double BOX_PERTURB_WEIGHT_PER_COPY = 1e-4, BOX_MOST_PERTURB_WEIGHT = 0.5;

/* Any turn but a batch plans for this share of the work so far, and for at least the second. */
static const double BOX_TURN_SHARE = 0.05, BOX_LEAST_TURN_WORK = 2e5;

/* A copy is large from so many times the mean area. Large ones are packed first only if they hold
 * this share of all the area. */
static const double LARGE_TIMES_MEAN = 10, LARGE_LEAST_AREA_SHARE = 0.25;

/* An attempt gives the beam so many times the large copies, up to the most. The factor must stay
 * below LARGE_TIMES_MEAN, or there might not be so many copies. */
static const snug_jitter LARGE_COUNT_FACTOR = {1.3, 1.6};
enum { LARGE_MOST_COPIES = 400 };
static const double LARGE_WORK_SPREAD = 30; /* its beam gets down to so many times less work */

/* "fill". */

static const double FILL_FIRST_LAYOUT_WORK = 5e7; /* after which no construction is begun */
static const double FILL_SAMPLE_NOISE =
    0.2; /* the most that chance adds to a density, as a share */
enum {
  FILL_SPENT_BATCHES = 24,  /* in a row, that try all that they can in vain, end the search */
  FILL_BLOCK_KINDS = 4,     /* so many kinds each get a block pattern */
  FILL_SAMPLED_KINDS = 300, /* offered to a search, besides one for each copy taken out */
  FILL_FEWEST_TO_KEEP_BOTTOM = 13, /* copies, for `keeps_bottom` to count */
};

/* Block patterns. */
enum {
  BLOCK_FEWEST_COPIES = 8,  /* of a kind, for a pattern to be tried */
  BLOCK_DEPTH = 3,          /* of pinwheels within pinwheels */
  BLOCK_STARTS = 48,        /* climbs for the outermost pinwheel */
  BLOCK_STARTS_DIVISOR = 4, /* each inner one gets so many times fewer */
  BLOCK_MOVES = 96,         /* of each cut, in one climb */
};

/* "bins", and the squeeze. */

static const double BINS_FIRST_LAYOUT_WORK = 1e8; /* after which no construction is begun */
static const double BINS_ROUND_WORK = 2e6, BINS_ROUND_WORK_PER_COPY = 100; /* for each searcher */

/* The work for emptying the last bin once the cost is proved: for each copy, and at most. */
static const double BINS_LAST_BIN_WORK_PER_COPY = 2e5, BINS_MOST_LAST_BIN_WORK = 1e8;

/* The moves for each bin after which a searcher starts again. With a choice of containers it is the
 * second number times the root of the round, since giving up other bins may be what is needed. */
static const double BINS_PATIENCE = 1000, BINS_PATIENCE_WITH_CHOICE = 20;

/* A kind's first weight is its share of a bin's area, to a random power up to this. */
static const double BINS_MOST_WEIGHT_POWER = 0.3;

/* At each move a missing copy's weight grows by the first number, over the bins plus the second.
 * With few bins a move changes more, so the growth is up to the third number times faster. */
static const double BINS_GROWTH = 0.02, BINS_GROWTH_DAMPING = 4, BINS_FEW_BINS_SPEEDUP = 20;

/* A move's work is the first number, up to the second times more, and times the power of the copies
 * that it takes out of a bin. Packing the last bin gets that work so many times for each copy. */
static const double BINS_MOVE_WORK = 400, BINS_MOVE_WORK_SPREAD = 16, BINS_MOVE_WORK_POWER = 1.5;
static const double BINS_LAST_BIN_MOVES = 4;

static const double BINS_EMPTIER_CHANCE = 0.5; /* that a move prefers the emptier of two bins */
static const double BINS_FLIP_CHANCE = 0.15;   /* that it first turns a crowded bin upside down */
enum {
  BINS_SEARCHERS = 4,
  BINS_PER_POLL = 16,         /* constructed between two looks at the clock */
  BINS_BLOCK_RULE = 1,        /* with one kind, block patterns take this ordering rule's turn */
  BINS_FEW = 2,               /* so many bins are few */
  BINS_MOST_GIVEN_UP = 3,     /* at a start, when there is a choice of containers */
  BINS_MOST_OPENED = 4,       /* in their place */
  BINS_DRAWS_TO_OPEN = 4,     /* for each container, to find those */
  BINS_MOST_TRADES = 24,      /* that are drawn, of which the roomiest is made */
  BINS_MOST_IN_MOVE = 4,      /* bins */
  BINS_MOST_TAKEN = 128,      /* copies that a move takes from one bin, or from the missing */
  BINS_CROWDED = 13,          /* from so many copies up, half the moves repack only a bin's top */
  BINS_FEWEST_TAKEN = 6,      /* copies in such a top */
  BINS_MOST_IN_LAST_BIN = 500 /* missing copies, for packing them in the last bin to be tried */
};

/* The chances that a move repacks at most one bin, two, three and four. */
static const double BINS_MOVE_SIZE_CHANCES[BINS_MOST_IN_MOVE] = {0.4, 0.8, 0.95, 1};

/* ---- Going on from a start ---- */

/* Missing copies go between and above so many of the highest copies. Each costs as an obstacle. */
enum { START_MOST_OBSTACLES = 128 };

/* The share of a unit that is added to a position before it is rounded down. Any share below 1
 * keeps whole rectangles apart. This one is far from the fractions at which positions tend to lie,
 * where noise in the last digits would send two neighbours different ways. */
#define START_ROUNDING_SHARE 0.381966

/* Where units are not exact, rounding makes neighbours overlap by at most so many of them. */
enum { START_ROUNDING_OVERLAP = 2 };

/* The work of pushing one copy along one axis. */
#define START_PUSH_WORK 400.0
