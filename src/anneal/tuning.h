/* Every number that tunes `anneal`. A heat is a temperature, as a share of the change of score that
 * a large move makes. Lengths are shares of a typical copy's size. So no unit matters. */
#pragma once

#include "cover/cover.h"

/* The schedule (method.c). */
enum {
  ANNEAL_SEARCHERS = 4,         /* side by side, for a few copies */
  ANNEAL_FEW_COPIES = 24,       /* with more there are two searchers */
  ANNEAL_MANY_COPIES = 100000,  /* with more there is one */
  ANNEAL_ROUNDS_PER_STAGE = 60, /* at least, unless that makes them too short */
  ANNEAL_STAGE_COUNT = 4,
};
static const double ANNEAL_FIRST_PASS =
    2e5;                                    /* a searcher's work for each copy, in the first pass */
static const double ANNEAL_PASS_GROWTH = 8; /* each pass is so many times longer than the last */
static const double ANNEAL_LAST_PASS = 5;   /* a pass takes all that is left below so many of it */
static const double ANNEAL_LEAST_ROUND = 3e4, ANNEAL_MOST_ROUND = 3e6; /* a searcher's work */
static const double ANNEAL_WORK_PER_SECOND = 1e9; /* until it has been measured */
static const double ANNEAL_SAMPLING_SHARE = 0.02; /* of a pass, at most */
static const double ANNEAL_QUANTILE = 0.75; /* of the sampled changes of score, which is heat 1 */

/* The stages of a pass. Each cools from one heat to the other. */
typedef struct snug_anneal_stage {
  double share; /* of the pass's work */
  double first_heat, last_heat;
  bool leaps;   /* every other chain makes only leaps, which keep rows and columns in line */
  bool goes_on; /* each chain goes on from its own layout, and not from the best */
} snug_anneal_stage;

static const snug_anneal_stage ANNEAL_STAGES[ANNEAL_STAGE_COUNT] = {
    {.share = 0.10, .first_heat = 0.1, .last_heat = 1e-3},
    {.share = 0.60, .first_heat = 1.5, .last_heat = 0.07, .leaps = true},
    {.share = 0.24, .first_heat = 0.07, .last_heat = 1e-3, .goes_on = true},
    {.share = 0.06, .first_heat = 1e-3, .last_heat = 1e-8},
};

/* Choosing and judging moves (chain.c). */
enum {
  ANNEAL_SAMPLES = 200,      /* changes of score that calibrate the heat */
  ANNEAL_POLL_WORK = 100000, /* between two looks at the clock */
  ANNEAL_STEP_SPREAD = 4,    /* a move's length is its kind's step, halved up to so often */
  ANNEAL_ALL_SCALES = 14,    /* or the longest step, halved up to so often */
};
static const double ANNEAL_ANY_SCALE_CHANCE = 0.1;                 /* of the second choice */
static const double ANNEAL_STEP_UP = 1.2, ANNEAL_STEP_DOWN = 0.95; /* after a success, and none */
static const double ANNEAL_LEAST_STEP = 1e-7;                      /* to which a step can shrink */
static const double ANNEAL_LEAST_TRY =
    200; /* a move counts as this much work at least, in the mix */
static const double ANNEAL_REAL_MOVE = 0.1;  /* a success goes at least this share of its length */
static const double ANNEAL_EVEN_SHARE = 0.3; /* of the work, which all kinds of move share evenly */
static const double ANNEAL_MEMORY = 0.8; /* the share of a kind's record that outlasts a round */
static const double ANNEAL_VIOLATION_MEMORY = 0.95; /* the same for changes of violation, a move */
/* Against the growth of an open size, in temperatures for each row's worth of room. */
static const double ANNEAL_PRESSURE = 2;

/* The moves (steps.c, leaps.c and groups.c). */
static const double ANNEAL_UPRIGHT_CHANCE = 0.5; /* that a shift runs along an axis */
static const double ANNEAL_AIM_CHANCE = 0.8;     /* that a copy docks at one that shares a net */
static const double ANNEAL_TURN_CHANCE = 0.25;   /* that a copy also turns as it leaps */
static const double ANNEAL_HOLD_CHANCE = 0.5;    /* that a move may not enlarge an open size */
static const double ANNEAL_WHOLE_CHANCE = 0.3;   /* that a side of a group's window is open */
static const double ANNEAL_NEAR = 1.5;           /* how far off a near copy lies, at most */
static const double ANNEAL_SEVERAL_CHANCE = 0.5; /* that a trade may be of several copies */
static const double ANNEAL_REPEAT_CHANCE = 0.5;  /* that the next copy to enter is like the last */
enum { ANNEAL_TRADE_DRAWS = 12 }; /* of further copies to leave or enter, in a trade of several */

/* Pushing (push.c). A move may take so many pushes, and more for each copy that it moved itself. */
enum {
  ANNEAL_PUSHES = 10,
  ANNEAL_SLIDES = 2,               /* in place of those, if the copies give way */
  ANNEAL_MOST_PUSH_WORK = 5000000, /* of one move, so that the deadline is kept */
  ANNEAL_PUSHES_PER_COPY = 2,
  ANNEAL_PATIENT_ODDS = 8, /* one move in so many may take that many times more */
};
static const double ANNEAL_OVERSHOOT = 1.5; /* of a repeated slanted push, which ends a zigzag */

/* Shapes and their index (shapes.c and index.c). */
static const snug_cover_detail ANNEAL_DETAIL = {
    .slack = 0.002, .most_pieces = 48, .most_corners = 32};
enum { ANNEAL_MOST_WALL_PIECES = 512 }; /* that cover the outside of a polygonal container */
static const double ANNEAL_LARGE = 2.5; /* a copy that is wider than this is too large for a cell */

/* The work that each step stands for. */
enum {
  ANNEAL_MOVE_WORK = 90,   /* drawing and judging a move */
  ANNEAL_COPY_WORK = 28,   /* moving a copy, and keeping or undoing that */
  ANNEAL_VISIT_WORK = 6,   /* looking at a cell or a box */
  ANNEAL_PAIR_WORK = 30,   /* measuring two bodies, or one and the walls */
  ANNEAL_CORNER_WORK = 2,  /* one corner against one edge */
  ANNEAL_TURN_WORK = 40,   /* turning one piece of a shape */
  ANNEAL_SETUP_WORK = 200, /* preparing an item or a copy */
};
