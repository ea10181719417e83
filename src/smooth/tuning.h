/* The numbers that tune `smooth`. Lengths are in the solver's unit, a typical copy's radius. The
 * figures that are added to `work` are not here: each is the time of the code beside it. */
#pragma once

typedef struct snug_smooth_range {
  double low, high;
} snug_smooth_range;

/* The search as a whole. */
enum { SMOOTH_SEARCHERS = 4, SMOOTH_MOST_BODIES = 20000, SMOOTH_MOST_CLUSTERS = 100 };
static const double SMOOTH_ROUND_WORK = 4e6;  /* of one searcher in one round */
static const double SMOOTH_LEAST_ROUNDS = 16; /* a small effort is still cut into so many rounds */
static const double SMOOTH_LEAST_ROUND_WORK = 2.5e5;  /* but none is shorter than this */
static const double SMOOTH_START_WORK_PER_BODY = 1e6; /* the effort that earns a searcher */
static const double SMOOTH_FIRST_SHARE = 0.4;   /* of its effort, the most for its first round */
static const double SMOOTH_LONGEST_STEP = 4;    /* rounds that a step may always take to finish */
static const double SMOOTH_WORK_PER_POLL = 2e5; /* between two looks at the clock */

/* Contacts. A body's skin is how far it may move before the contacts are listed again. */
enum {
  SMOOTH_CONTACTS_PER_BODY = 32, /* the room in the list */
  SMOOTH_EDGES_TRIED = 16,       /* about the most normals of a body tried for a separating line */
  SMOOTH_TILTS_TRIED = 8,        /* ever smaller turns of the best line, to either side */
  SMOOTH_NEWTON_STEPS = 8,       /* the most, for the line between two curved bodies */
  SMOOTH_RIM_STEPS = 48,         /* to find where an ellipse is nearest a round container's rim */
};
static const double SMOOTH_LEAST_SKIN = 0.05;      /* that of a point */
static const double SMOOTH_SKIN_PER_RADIUS = 0.35; /* larger bodies get more */
static const double SMOOTH_SKIN_RADIUS = 2;        /* beyond this radius they get no more */
static const double SMOOTH_FIRST_TILT = 30;        /* in degrees */
static const double SMOOTH_NEWTON_TURN = 0.4;      /* the largest step, as a tangent */
static const double SMOOTH_LEAST_BEND = 0.3;     /* share of the curvature kept in a deep overlap */
static const double SMOOTH_SAME_RIM_POINT = 0.1; /* points within this share of a radius are one */
static const double SMOOTH_LEAST_SIDE = 0.01;    /* keeps the cost of "area" real and smooth */

/* Relaxing. */
enum {
  SMOOTH_RELAX_STEPS = 400,        /* the most steps of the optimiser */
  SMOOTH_RELAX_STEPS_PER_BODY = 6, /* and so many more for each body */
  SMOOTH_STEPS_PER_REVIEW = 8,     /* between two decisions whether to go on */
};
static const double SMOOTH_LONGEST_MOVE = 0.5; /* of any variable in one step */
static const double SMOOTH_SETTLED = 3e-4;     /* a gradient below this share of a typical force */
static const double SMOOTH_SETTLED_HOP = 0.05; /* the same, when there is a target energy */
static const double SMOOTH_REVIEWS_AHEAD = 3;  /* give up unless this many could reach the target */

/* Hardening. The two pressures are multiples of the padding. */
static const double SMOOTH_HARDENING_SHARE = 0.15; /* of a searcher's work */
static const double SMOOTH_PRESSURE_DROP = 8;      /* each stage divides the pressure by this */
static const double SMOOTH_LEAST_PRESSURE = 1e-3;  /* hardening fails below it */
static const double SMOOTH_STALL_PRESSURE = 100;   /* below it the padding may be widened */
static const double SMOOTH_STALL_OVERLAP = 1e-2;   /* the most that a wider padding may clear */
static const double SMOOTH_SAME_ESTIMATE = 1e-4;   /* estimates this close are of the same state */

/* Rough hardening, for "sparse". */
static const double SMOOTH_ROUGH_BODIES = 60; /* with more, a searcher's first layout is rough */
static const double SMOOTH_ROUGH_WORK = 1e4;  /* so is any with less work left for each pair */
static const double SMOOTH_ROUGH_PADDING = 0.004;
static const double SMOOTH_ROUGH_PRESSURE_DROP = 4;
enum { SMOOTH_ROUGH_STEPS = 100 }; /* in each stage */

/* Scattered starts. */
static const double SMOOTH_FIRST_DENSITY = 0.8; /* sizes an open container */
static const double SMOOTH_SIMILAR_RADII = 1.2; /* bodies within this ratio may form a lattice */
static const double SMOOTH_MANY_BODIES = 50;    /* lattices suit more than so many better */
static const double SMOOTH_LATTICE_CHANCE_FEW = 0.5, SMOOTH_LATTICE_CHANCE_MANY = 0.9;
static const double SMOOTH_STAGGER_CHANCE = 0.85;   /* that every other row is shifted */
static const double SMOOTH_STAGGERED_PITCH = 0.866; /* between such rows, in diameters */
static const double SMOOTH_ROW_SPREAD = 2.4; /* the width of the random range of row counts */
static const double SMOOTH_JITTER = 0.02;    /* breaks a lattice's symmetry */

/* Starts for "circle". A few rings along the rim may surround a lattice. */
enum {
  SMOOTH_MOST_RINGS = 3,
  SMOOTH_OFFSETS_TRIED = 12, /* the most, of the lattice from the centre */
  SMOOTH_RADIUS_BISECTIONS = 12,
};
static const double SMOOTH_DISC_LATTICE_CHANCE = 0.6; /* for up to so many bodies, and else 1: */
static const double SMOOTH_DISC_FEW_BODIES = 150;
static const double SMOOTH_SYMMETRIC_CHANCE = 0.3; /* that the centre is one of the lattice's own */
static const double SMOOTH_RING_SQUEEZE = 0.35; /* the most that a ring reaches into the lattice */

/* Starts for clusters, which grow one disc for each. */
enum {
  SMOOTH_DISC_STEPS = 120, /* of growing in full */
  SMOOTH_FEW_CLUSTERS = 6, /* the discs of at most so many may stop growing early */
  SMOOTH_GROWTH_STAGES = 2 /* relaxations with the bodies below their full size */
};
static const double SMOOTH_FIRST_DISC_SCALE = 0.3; /* of the scale that would fill the container */
static const double SMOOTH_DISC_OVERLAP = 0.05;    /* share of a radius; with more, discs shrink */
static const double SMOOTH_DISC_GROWTH = 1.03, SMOOTH_DISC_SHRINKAGE = 0.99; /* in each step */
static const double SMOOTH_GROWTH_PER_STAGE = 0.4; /* of the bodies' full size */

/* Hops. If there is no swap, one draw chooses between a turn, a move and a shake. */
enum {
  SMOOTH_SWAP_TRIES = 4,          /* the most partners considered for a swap */
  SMOOTH_BODIES_PER_SWAP_TRY = 6, /* and one more for so many bodies */
  SMOOTH_VACANCY_TRIES = 48,      /* random points considered for a move */
};
static const double SMOOTH_SWAP_CHANCE = 0.7;
static const double SMOOTH_TURN_BELOW = 0.25, SMOOTH_MOVE_BELOW = 0.7;
static const double SMOOTH_FREE_ANGLE_CHANCE = 0.7; /* that a body that may spin takes any angle */
static const double SMOOTH_SAME_SIZE = 1e-3;        /* bodies this alike are not worth swapping */
static const snug_smooth_range SMOOTH_VACANCY_FACTOR = {0.2, 1.2}; /* varies the tries */
static const double SMOOTH_VACANCY_BODIES = 40;       /* so many bodies add as many tries again */
static const double SMOOTH_VACANCY_MOST_BODIES = 400; /* further bodies add none */
static const double SMOOTH_MATE_REACH = 3; /* radii across the square tried near a mate */
static const snug_smooth_range SMOOTH_SHAKE_REACH = {2, 6};      /* of a local shake */
static const snug_smooth_range SMOOTH_SHAKE_STRENGTH = {0.2, 1}; /* in each body's radii */

/* Basin hopping for an open size. Each start draws a typical overlap, which sets its pressure, and
 * a temperature. Clusters must slide through one another to improve, while a dense packing is
 * judged well only when it is nearly hard. */
static const snug_smooth_range SMOOTH_SPARSE_OVERLAP = {0.06, 0.15};
static const snug_smooth_range SMOOTH_SPARSE_TEMPERATURE = {0.02, 0.2};
static const snug_smooth_range SMOOTH_DENSE_OVERLAP = {0.004, 0.02};
static const snug_smooth_range SMOOTH_DENSE_TEMPERATURE = {0.1, 0.5};
static const snug_smooth_range SMOOTH_PATIENCE = {0.3, 3}; /* hops without a gain, for each body */
static const double SMOOTH_PATIENCE_ONE_ITEM = 0.3;  /* its factor when there is nothing to swap */
static const double SMOOTH_PATIENCE_MIXED = 2;       /* otherwise, times the root of the items */
static const double SMOOTH_LEAST_ENERGY_GAIN = 1e-5; /* as a share of the pressure */

/* Circles of several sizes, in single precision. */
enum {
  SMOOTH_MOST_CIRCLES = 400,    /* listing takes time in proportion to their square */
  SMOOTH_CIRCLE_MEMORY = 3,     /* the moves that the optimiser remembers */
  SMOOTH_CIRCLE_BACKTRACKS = 6, /* the most trials in one step */
  SMOOTH_CIRCLE_REVIEWS = 100,  /* the most in one relaxation */
  SMOOTH_CIRCLE_STEPS_PER_REVIEW = 4,
};
static const double SMOOTH_CIRCLE_WIDEST = 200;   /* a wider strip needs double precision */
static const double SMOOTH_CIRCLE_WIDEST_GAP = 4; /* and so does a wider gap */
static const float SMOOTH_CIRCLE_SKIN = 0.15F; /* how far one may move before it is listed again */
static const float SMOOTH_CIRCLE_FIRST_SCALE = 0.2F; /* the first step, over the gradient */
static const float SMOOTH_CIRCLE_BACKTRACK = 0.3F;   /* the share of a failed step tried next */
static const double SMOOTH_CIRCLE_SETTLED = 0.008; /* a review's gain, in pressures for each body */
static const double SMOOTH_CIRCLE_REVIEWS_AHEAD = 8; /* as SMOOTH_REVIEWS_AHEAD */
static const double SMOOTH_SWAP_RANKS =
    0.012; /* the mean share of the circles between two swapped */
static const double SMOOTH_CIRCLE_MOVE_CHANCE = 0.12;    /* of moving a small circle to a vacancy */
static const double SMOOTH_SMALL_CIRCLES = 0.5;          /* the share that counts as small */
static const double SMOOTH_CIRCLE_ANY_HOP_CHANCE = 0.04; /* of a hop as for other shapes */

/* Their starts are annealed, and each is longer than the last. */
static const double SMOOTH_FIRST_ANNEAL = 15;          /* hops for each body */
static const double SMOOTH_FIRST_ANNEAL_LIMIT = 1.5e5; /* on those hops times the bodies */
static const double SMOOTH_HOPS_PER_COOLING = 32;
static const double SMOOTH_ANNEAL_GROWTH = 2;        /* from one start to the next */
static const double SMOOTH_ANNEAL_STAGES = 8;        /* after so many starts they grow no more */
static const double SMOOTH_ANNEAL_SOFT_SHARE = 0.85; /* of the hops, in which the pressure falls */
static const double SMOOTH_ANNEAL_HOT = 0.6; /* the first temperature, in pressures for each body */
static const double SMOOTH_ANNEAL_COLD = 0.1;            /* and at the end */
static const double SMOOTH_ANNEAL_OVERLAP = 0.015;       /* the typical overlap at first */
static const double SMOOTH_ANNEAL_LAST_OVERLAP = 0.0015; /* softer rows may jam across a strip */

/* "fill" and "bins". */
static const double SMOOTH_FIRST_HOPS = 2;      /* to make room for a copy, in the first start */
static const double SMOOTH_HOPS_GROWTH = 1.6;   /* from one start to the next */
static const double SMOOTH_GROWING_STARTS = 14; /* after so many starts the hops grow no more */
enum { SMOOTH_LINE_DIRECTIONS = 32 }; /* tried for the line between two clusters of a start */
enum { SMOOTH_MOST_REPACKED = 2 };    /* random bins of a start, beside its emptiest */
static const double SMOOTH_RESUME_CHANCE = 0.7; /* that a later start uses the caller's layout */
static const double SMOOTH_RESUMED_HOPS = 8;    /* times the usual, as that layout is nearly full */
static const double SMOOTH_SCATTER_CHANCE = 0.03; /* that all bodies are placed afresh in a hop */
static const double SMOOTH_ACCEPTED_RISE = 1.02;  /* a hop may multiply the energy by this */
static const double SMOOTH_NEARLY_VALID = 0.01;   /* a lower energy earns a full relaxation */
static const double SMOOTH_DENSITY_POWER = 0.9; /* items may go by value over area to this power */
static const double SMOOTH_REQUIRED_LEAD = 1e4; /* puts required items before all others */
