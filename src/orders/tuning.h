/* The numbers that tune the search for large orders. */
#pragma once

enum {
  ORDERS_MOST_KINDS = 250,     /* the simplex is dense, so its steps grow with the square of this */
  ORDERS_MOST_CONTAINERS = 64, /* each is asked for sheets in turn */
  ORDERS_MOST_PATTERNS = 16000,    /* in the pool; at half of that it drops its older half */
  ORDERS_MOST_POOLED = 2000000,    /* placements in the pool, from which on it does the same */
  ORDERS_MOST_ENTRIES = 400000,    /* coefficients of the linear program */
  ORDERS_SMALL_POOL = 300,         /* up to so many patterns, all are offered to every program */
  ORDERS_PRICING_BLOCK = 150,      /* columns among which the simplex picks the next to enter */
  ORDERS_PIVOTS_PER_ROW = 50,      /* after which the simplex gives up on the optimum */
  ORDERS_REQUESTS = 2,             /* that run side by side for one container */
  ORDERS_REQUESTS_WITH_CHOICE = 4, /* and for several */
  ORDERS_ROOT_PATIENCE = 8, /* requests in vain for each container, which end the whole's pricing */
  ORDERS_DIVE_PATIENCE = 2, /* the same within a dive */
  ORDERS_DIVE_ROUNDS = 12,  /* of pricing between two steps of a dive */
  ORDERS_FEWEST_REOPENED = 2, /* sheets that a move takes out of the plan */
  ORDERS_MOST_REOPENED = 12,
  ORDERS_SPARE_PATTERNS = 2, /* that a plan may have beyond the best's, and still be gone on from */
  ORDERS_MOST_LEVEL = 5,     /* doublings of the work for one sheet */
  ORDERS_IDLE_CYCLES = 2,    /* without gain at the program's value, which end the search */
};

/* The first plan values a copy at this power of its area, so that large ones go first. */
static const double ORDERS_AREA_POWER = 1.1;

/* What the program pays for a copy that it leaves out, in bins of the dearest container. */
static const double ORDERS_MISSING_COST = 64;

/* In a large pool, a pattern is offered only if this share of its copies' area is still wanted. */
static const double ORDERS_LEAST_WANTED = 0.8;

/* Prices jump about, so some requests get their running mean, which keeps this much of its past. */
static const double ORDERS_SMOOTHING = 0.8;

/* Every copy is worth at least this share of its area's price, so that sheets are filled up. */
static const double ORDERS_LEAST_VALUE = 0.01;

/* A new pattern counts as progress if it gains this share of the mean cost of a container. */
static const double ORDERS_LEAST_GAIN = 1e-4;

/* The most that chance adds to a fraction of a sheet, when a dive chooses one to round up. */
static const double ORDERS_ROUNDING_NOISE = 0.3;

/* That a move takes out all sheets of a pattern, which may lead to fewer patterns. */
static const double ORDERS_WHOLE_RUN_CHANCE = 0.15;

/* The first cycle prices for the work of so many requests, and each later one for this much more.
 */
static const double ORDERS_FIRST_CYCLE_REQUESTS = 40, ORDERS_CYCLE_GROWTH = 1.5;

/* In the simplex, whose costs are at most 1, smaller gains and pivots count as zero. */
static const double ORDERS_ZERO_GAIN = 1e-9, ORDERS_ZERO_PIVOT = 1e-7;

/* Each demand is raised by up to this much, since ties could make the simplex go in circles. */
static const double ORDERS_PERTURBATION = 1e-6;

/* A number of sheets within this of a whole number is whole. */
static const double ORDERS_WHOLE = 1e-3;
