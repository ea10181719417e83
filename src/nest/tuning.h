/* Every number that tunes `nest`. Lengths and costs are ratios, so no unit matters. */
#pragma once

#include "cover/cover.h"

/* The run (method.c). */
enum {
  NEST_MOST_COPIES = 20000,    /* a larger problem is refused */
  NEST_MOST_OBSTACLES = 20000, /* likewise; each container counts as one more */
  NEST_SEARCHERS = 2,          /* under `effort`; with `time` alone each thread has one */
  NEST_LEAST_ROUNDS = 200,     /* a short budget is still cut into about so many rounds */
  NEST_LEVEL_COUNT = 3,
  NEST_RESUMED_LEVEL = 1, /* the first level of a search that resumes */
};
static const double NEST_WORK_PER_STEP = 1.5; /* the work that a counted step stands for */
static const double NEST_LEAST_ROUND = 1e4, NEST_MOST_ROUND = 2e7; /* a searcher's steps a round */
/* To finish a move or a settling, the effort may be passed by this share, or else by this work. */
static const double NEST_OVERRUN = 0.2, NEST_LEAST_OVERRUN = 4e6;
static const double NEST_MOST_QUADS = 1e6; /* a level of detail with more is not used */
static const double NEST_LATE = 0.94;      /* the share of the budget after which exploring ends */
static const double NEST_POLISH_AT = 0.98; /* the share at which the open size is made exact */
static const double NEST_LAG = 0.0005;     /* a searcher this far behind takes the best layout */

/* Each level of detail lasts until the share `until` of the budget is spent. */
static const struct {
  snug_cover_detail detail;
  double until;
} NEST_LEVELS[NEST_LEVEL_COUNT] = {
    {{.slack = 0.035, .most_pieces = 12, .most_corners = 12}, .until = 0.2},
    {{.slack = 0.008, .most_pieces = 40, .most_corners = 24}, .until = 0.92},
    {{.slack = 0, .most_pieces = 256, .most_corners = 128}, .until = 1}};

/* The goals "fill" and "bins" (fill_and_bins.c and bins.c). */
enum {
  NEST_LEAST_PATIENCE = 16,    /* the separator's patience in the shortest attempts */
  NEST_MOST_PATIENCE = 512,    /* and in the longest */
  NEST_MOST_TRADED = 3,        /* copies that may make way for a new one */
  NEST_FAILURES_TO_REPAIR = 8, /* after more, a layout that overlaps loses a copy each time */
  NEST_FAILURES_PER_SET = 200, /* then another set of bins is tried, if containers differ */
  NEST_SET_DRAWS = 12,         /* of cheaper sets of bins, from which the roomiest is taken */
  NEST_SET_TRIES = 20,         /* at most, to find one with enough area */
  NEST_AMPLE_AREA = 4,         /* no bin is added once the set has this many times the copies' */
};
static const double NEST_LARGE_FIRST_POWER = 3; /* of a copy's worth, in its chance to go in next */
static const double NEST_TRADE_CHANCE = 0.6;    /* that an attempt after a failure trades copies */
static const double NEST_BIN_NOISE = 0.5; /* how much fuller than it is a bin may be taken for */

/* The goals with an open size (open_size.c). */
enum {
  NEST_PATIENCE = 100,      /* the separator's patience */
  NEST_LATE_PATIENCE = 50,  /* the same, late in the budget */
  NEST_LARGE_COPIES = 250,  /* from so many up, a nest is large */
  NEST_LARGE_PATIENCE = 50, /* and has this patience */
  NEST_FEW_PASSES = 4,      /* an attempt that takes more limits the shrink of many copies */
  NEST_EASY_GAINS = 2,      /* after so many in a row, a search that resumes shrinks by more */
  NEST_SWAP_DRAWS = 3,      /* a copy to swap is the largest of so many random ones */
  NEST_MOST_DOUBLINGS = 40, /* of the first container's area */
  NEST_STRETCH_POWER = 3,   /* the higher, the rarer a great change of a box's proportions */
};
/* The share of the cost that an attempt takes off: at first, at least, and at least when late. */
static const double NEST_FIRST_SHRINK = 0.016, NEST_LEAST_SHRINK = 0.003, NEST_LATE_SHRINK = 0.001;
static const double NEST_RESUMED_SHRINK = 0.01; /* at first, in a search that resumes */
/* That limit is this over the root of the number of copies: about a fifth of a copy's length. */
static const double NEST_SHRINK_IN_COPIES = 0.2;
/* The chance that a nest shrinks in proportion: as a rule, and for a large one. */
static const double NEST_EVEN_CHANCE = 0.3, NEST_LARGE_EVEN_CHANCE = 0.9;
/* The separator's heat falls from the first to the last as the budget is spent. */
static const double NEST_FIRST_HEAT = 1.4, NEST_LAST_HEAT = 0.55;
static const double NEST_FIRST_AREA = 1.5; /* of the first container, over the copies' boxes */
static const double NEST_ACCEPTED = 1.1; /* a failed attempt is kept up to this ratio of overlap */
static const double NEST_RELAXING = 1.005; /* each failure eases that, so that luck does not last */
static const double NEST_EXPANSION_EXTRA = 1e-6; /* walls overshoot so much, to settle sooner */
/* Polishing takes the first share off the size, then ever less, while that is above the last. */
static const double NEST_FIRST_POLISH = 1e-3, NEST_LAST_POLISH = 1e-6, NEST_POLISH_RATIO = 10;

/* Separating (separate.c). Each pass, the weight of a pair that overlaps grows by a share between
 * the first two, the more for a worse overlap, times the heat. Other weights decay towards 1. */
static const double NEST_LEAST_GROWTH = 0.12, NEST_MOST_GROWTH = 0.47;
static const float NEST_DECAY = 0.94F, NEST_MOST_WEIGHT = 1e20F;
static const double NEST_REAL_GAIN = 0.98; /* overlap must fall to this share to count as a gain */
static const double NEST_SETTLE_BELOW = 1; /* less overlap than this is worth settling */
static const double NEST_LARGE_SETTLE_BELOW = 0.07; /* or this much a copy, in a large nest */

/* Moving one copy (move.c and mover.c). Lengths are shares of its shorter side. */
enum {
  NEST_SCANNED_ANGLES = 4,     /* tried in one area */
  NEST_NEAR_SAMPLES = 2,       /* from the area round the copy */
  NEST_RANDOM_FAR_SAMPLES = 3, /* from anywhere in a bin, when there is no scan to suggest one */
  NEST_INSERTION_AREAS = 4,    /* in which a copy that is left out is tried */
  NEST_KEPT_SAMPLES = 2,       /* the best ones, from which a descent starts */
};
static const double NEST_ALIKE = 0.05;     /* samples this near each other count as one */
static const double NEST_WORST_SAMPLE = 2; /* over the best one's cost, to earn a descent */
/* How far a batch spreads: round the copy's own place, round a random one, and for a nudge. */
static const double NEST_OWN_SPAN = 0.2, NEST_RANDOM_SPAN = 0.35, NEST_NUDGE_SPAN = 0.06;
static const double NEST_SUGGESTION_SPAN = 0.7; /* the same round a scan's place, in cells */
/* The first and last steps of the rough descents, and of the fine one. */
static const double NEST_FIRST_STEP = 0.14, NEST_ROUGH_STEP = 0.06;
static const double NEST_FIRST_FINE_STEP = 0.04, NEST_FINE_STEP = 0.012;
/* What becomes of a descent's step: after no gain, and after one by a short or by a long step. */
static const double NEST_STEP_AFTER_NO_GAIN = 0.2;
static const double NEST_STEP_AFTER_SHORT = 0.48, NEST_STEP_AFTER_LONG = 0.8;
static const double NEST_TURN_PER_STEP = 0.6; /* how far a turn moves the furthest point */

/* Exchanging two copies (exchange.c). */
enum { NEST_EXCHANGE_DRAWS = 6 }; /* the other copy is the most similar of so many random ones */
static const double NEST_MOST_DIFFERENCE = 0.45; /* in size, of two copies that change places */
static const double NEST_EXCHANGE_SPAN = 0.1;    /* of the first batch at the new place */
static const double NEST_WORST_EXCHANGE = 2.5;   /* over the cost to beat, to earn a descent */
/* That descent runs from the first step to the second. */
static const double NEST_FIRST_EXCHANGE_STEP = 0.08, NEST_LAST_EXCHANGE_STEP = 0.03;

/* Shadows and scans (instance_shadows.c, shapes/shadow.c and overlap/scan.c). */
enum {
  NEST_SCALE_COUNT = 12,         /* sizes of cell */
  NEST_FINEST_CELLS = 16,        /* the smallest goes so often into a typical copy's size */
  NEST_LONGEST_SHADOW = 48,      /* in cells, at a kind's own scale */
  NEST_SHADOW_ANGLES = 24,       /* at most; a kind with more angles makes do with the nearest */
  NEST_LINES_PER_COLUMN = 2,     /* along which a shadow is drawn */
  NEST_NEAR_TRAVEL = 8,          /* in cells, of a scan round the copy */
  NEST_FAR_TRAVEL = 24,          /* and of one anywhere */
  NEST_SHUNNED_CELLS = 2,        /* a place this near the copy's own is not suggested */
  NEST_FURTHEST_CELL = 16000,    /* from a window, so that a cell's number fits 16 bits */
  NEST_WEIGHT_UNIT = 4,          /* a weight of 1 as a whole number */
  NEST_MOST_SCANNED_WEIGHT = 10, /* so that a shadow's sum fits 16 bits */
  NEST_WORK_PER_SHADOW = 600,    /* of drawing one, besides that for its cells and lines */
  NEST_WORK_PER_CELL = 14,
  NEST_WORK_PER_CROSSING = 8, /* of a line and four edges */
};
static const double NEST_SCALE_RATIO = 1.6;    /* between one size of cell and the next */
static const double NEST_CELLS_PER_COPY = 6.3; /* at most, along a copy's size at its own scale */
static const double NEST_WELL_COVERED = 0.4;   /* such a share of a cell makes it part of a run */
/* No shadows are drawn if that takes more than this share of the budget, or more than this work. */
static const double NEST_SHADOW_SHARE = 0.06, NEST_MOST_SHADOW_WORK = 2e8;

/* Settling (settle.c). */
enum {
  NEST_MOST_LISTINGS = 24,   /* of the contacts */
  NEST_MOST_EXPANSIONS = 12, /* of the walls, for one listing */
  NEST_MOST_STEPS = 2000,    /* of one minimisation */
  NEST_STEPS_PER_CHECK = 10, /* of its progress */
  NEST_REACH_RATIO = 4,      /* the reach follows this many longest moves, and falls no faster */
};
static const double NEST_FIRST_REACH = 0.1; /* of contacts, as a share of a typical copy's size */
/* The share of the energy that must go between checks: usually, and when the size is to be exact.
 */
static const double NEST_LEAST_GAIN = 0.03, NEST_LEAST_EXACT_GAIN = 1e-4;
/* Settling gives up when a listing, or its linear model, leaves this share of the energy. */
static const double NEST_STALLED = 0.7, NEST_MODEL_STALLED = 0.9;

/* Measuring overlap (workspace.c and overlap/). */
enum {
  NEST_SLABS = 64,               /* of the index, along each axis */
  NEST_WEIGHTS_PER_BODY = 128,   /* with more bodies than this, pairs share weights */
  NEST_COLLISIONS_PER_COPY = 16, /* the room in the separator's list */
  NEST_SPACINGS_PER_BODY = 16,   /* the room in export.c's list */
  NEST_STEPS_PER_WORD = 2,       /* of the index, which a query reads in several sets */
  NEST_STEPS_PER_POLL = 200000,  /* between two looks at the clock */
};
/* The room in the settler's list of contacts: a base, more for each piece, and a cap. */
enum { NEST_BASE_CONTACTS = 2048, NEST_CONTACTS_PER_PIECE = 24, NEST_MOST_CONTACTS = 2000000 };
static const double NEST_LEAST_OVERLAP = 0.001; /* added to each, so that a slight one costs */
static const double NEST_SIZE_POWER = 0.65;     /* a body's size factor is its size to this power */
static const double NEST_WALL_FACTOR = 2; /* a wall's size factor, and the most for an obstacle */

/* Preparing shapes (instance.c, instance_colliders.c and shapes/). */
enum {
  NEST_FITTING_ANGLES = 720,     /* tried in a half turn, to find one at which an item fits */
  NEST_FITTING_REFINEMENTS = 80, /* of the best of those */
  NEST_MANY_TILES = 2000,        /* a shape with more is tried at fewer angles */
  NEST_MOST_WALL_PIECES = 512,   /* that cover the outside of a polygonal container */
  NEST_WALL_FINENESS = 4,        /* their slack is so many times less than a copy's */
  NEST_KINDS_AT_ONCE = 32,       /* are covered side by side */
  NEST_MOST_CORNERS = 136,       /* of a piece; a multiple of 8, above that of any level */
  NEST_MOST_EXACT_TILES = 40,    /* a polygon with more is never covered exactly */
};
/* The least slack for such a polygon. Following every corner would take too long for the gain. */
static const double NEST_INTRICATE_SLACK = 0.001;
