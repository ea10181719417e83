/* The numbers that tune the methods for circles on a grid. */
#pragma once

/* The default grid. */
static const double GRID_USUAL_NODES = 12000;    /* it aims at this many nodes */
static const double GRID_COARSEST = 3;           /* the fewest steps to the smallest radius */
static const double GRID_FINEST = 24;            /* and the most */
static const double GRID_DEFAULT_SITES = 640000; /* it coarsens further to stay within these */
static const double GRID_MOST_INTERVALS = 4096;  /* along one side */
static const double GRID_FINEST_UNIT = 0.7;      /* a finer common unit, in steps, is ignored */

/* The search. */
enum { GRID_SEARCHERS = 4 };
static const double GRID_ROUND_WORK = 3e6;     /* of each searcher in a round */
static const double GRID_LEAST_ROUNDS = 4;     /* a small effort is still cut into so many rounds */
static const double GRID_POLL_WORK = 2e5;      /* between two looks at the clock */
enum { GRID_POLL_CIRCLES = 256 };              /* the same, in circles added by one fill */
enum { GRID_FEW_CIRCLES = 256 };               /* up to here the best is saved after every move */
static const double GRID_MIP_START_WORK = 1e7; /* on the start that the 0-1 solver is given */

/* What some steps are charged. */
static const double GRID_BUILD_WORK = 5; /* a site, a node for an obstacle, or a stencil's row */
static const double GRID_CLEAR_WORK = 3; /* clearing a site */
static const double GRID_CANDIDATE_WORK = 40; /* ranking and sorting a free site */

/* A cycle of annealing. */
static const double GRID_MOVES_PER_CIRCLE = 12; /* for each kind, in the first cycle */
enum { GRID_KINDS_FOR_MOVES = 4 };              /* further kinds do not lengthen a cycle */
enum { GRID_EXTRA_CIRCLES = 4 };                /* counted in, so that an empty start has moves */
static const double GRID_CYCLE_GROWTH = 1.4;    /* of the length, over two cycles */
static const double GRID_TEMPERATURE = 0.3;     /* the highest, in circles' values, for one kind */
enum { GRID_KINDS_FOR_COOLING = 3 };            /* it is divided by the kinds, up to this many */

/* The chances and sizes of a move. */
static const double GRID_KIND_BY_COPIES = 0.8; /* the kind follows from a random chosen circle */
static const double GRID_SAME_KIND = 0.5;      /* it is then that circle's, or else the next kind */
static const double GRID_FORCE = 0.5;          /* the site is forced in, not only cleared around */
static const double GRID_SPARE_LARGER = 0.9;   /* larger circles stay where they are */
static const double GRID_WIDEST_CLEARING = 2.5; /* how far it clears beyond the circle, in radii */
static const double GRID_KEEP_SWEEP = 0.6;      /* the refill uses the sweep of the cycle */
enum { GRID_DISTANT_TRIES = 8 };                /* random sites that are tried after the refill */

/* The order of kinds in a fill. A kind's key is its value times a power of its radius. */
static const double GRID_BY_VALUE = 0.7;       /* the chance of the first power below */
static const double GRID_VALUE_POWER = 0.1;    /* by value, and among equals the larger first */
static const double GRID_DENSITY_POWER = -1.9; /* by value for the area, with the same bias */
static const double GRID_REQUIRED_FIRST = 0.5; /* the chance that required copies go first */
static const double GRID_START_NOISE = 2;      /* the most noise on the keys at a cycle's start */
static const double GRID_KEEP_ORDER = 0.8;     /* the chance that a refill has the low noise */
static const double GRID_LOW_NOISE = 0.01, GRID_HIGH_NOISE = 4; /* on the keys' logarithms */

/* The order of nodes in a fill. One draw in [0, 1) picks the sweep; past these it is random. */
static const double GRID_AXIS_SWEEPS = 0.4;     /* below this it runs along an axis */
static const double GRID_STRAIGHT_SWEEPS = 0.8; /* below this, in any direction */
static const double GRID_INWARD_SWEEPS = 0.95;  /* below this, from the corners inwards */
#define GRID_TILT 1e-4                          /* off an axis, so that a row fills from one end */
static const double GRID_SWEEP_NOISE = 1e-9;    /* breaks the remaining ties, in steps */
static const double GRID_VALUE_PULL = 8;        /* how many radii the best site value is worth */

/* Keys are rounded to one part in these, so that rounding errors do not break ties. */
static const double GRID_NODE_KEY_SCALE = 1e10, GRID_KIND_KEY_SCALE = 1e6;

/* The relaxation. */
static const double GRID_STEP = 0.9;               /* the logarithm of about the largest factor */
static const double GRID_LEAST_SHARE = 1e-9;       /* keeps shares and prices able to grow again */
static const double GRID_FIRST_COUNT_PRICE = 0.01; /* as a share of the kind's value */
static const double GRID_FULL_COUNT_PRICE = 0.98;  /* above this share it is taken as the whole */
static const double GRID_MEAN_WINDOW = 6;   /* the means cover about the last sixth of the steps */
static const double GRID_CONVERGED = 0.002; /* it ends within this share of its optimum */
enum { GRID_STEPS_PER_BOUND = 8 };          /* between two computations of the bound */

/* The goal "bins". */
static const double GRID_FIRST_BIN_WORK = 4e5;  /* on each bin and container in the first pass */
static const double GRID_BIN_WORK_GROWTH = 1.5; /* from pass to pass */
static const double GRID_MOST_BIN_WORK = 1e10;  /* where that growth ends */
static const double GRID_PASS_WORK = 1e4;   /* charged for a pass, so that an empty one counts */
static const double GRID_MISSING_USAGE = 4; /* a copy left out counts as in a bin 1/4 full */
