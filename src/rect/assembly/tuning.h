/* The numbers that tune the assembly of blocks. They were fitted on generated perfect packings. */
#pragma once

#include <stdbool.h>

enum {
  ASSEMBLY_MOST_COPIES = 300,  /* with more, steps are slow, and the beam rarely needs help */
  ASSEMBLY_SEARCHERS = 6,      /* they take the rows of ASSEMBLY_WEIGHTS in turn */
  ASSEMBLY_SIDE_SLOTS = 1024,  /* in the table of sides by length; a power of two */
  ASSEMBLY_MOST_JOINS = 2048,  /* that are on offer at one time */
  ASSEMBLY_MOST_RINGS = 2048,  /* unfinished pinwheels that are tried for one block */
  ASSEMBLY_NOISE_LEVELS = 256, /* in the table from which noise is drawn */
  ASSEMBLY_COPY_DRAWS = 8      /* to find a copy that is part of a block */
};

/* Crowding is the number of pairs that the copies can form, for each copy. The more there are, the
 * more joins are coincidences, and the easier the beam has it. So the base weight among the
 * searches (search/turns.h) is the most up to the easy crowding, and falls to 0 at the most
 * crowding. */
static const double ASSEMBLY_MOST_WEIGHT = 0.4;
static const double ASSEMBLY_EASY_CROWDING = 2, ASSEMBLY_MOST_CROWDING = 4.5;

/* Few copies are assembled soon or never. The search gives up after this much work, doubled for
 * each so many copies. */
static const double ASSEMBLY_LEAST_PATIENCE = 1e6, ASSEMBLY_COPIES_PER_DOUBLING = 4;

/* After this much work on closing them, the rest are dropped: equal copies give far too many. */
static const double ASSEMBLY_MOST_PINWHEEL_WORK = 5e3;

static const double ASSEMBLY_WORK_PER_POLL = 3e5; /* between two looks at whether to stop */

/* A block's slimness is in excess from this far below that of the slimmest copy. */
static const double ASSEMBLY_SLIMNESS_MARGIN = 0.1;

/* What a pair or a pinwheel adds to the score. */
typedef struct snug_join_weights {
  bool used;
  double bonus;
  double bulk; /* times the bulk of the block that it makes */
} snug_join_weights;

/* A block's bulk is the logarithm of its area over the mean copy's, and its slimness that of its
 * longer side over its shorter. So the score does not depend on the unit of length. */
typedef struct snug_assembly_weights {
  snug_join_weights pair, pinwheel;
  double excess_slimness; /* the cost of a join, for each unit of slimness in excess */
  double loose_bulk, loose_bulk_squared, loose_slimness_squared; /* the costs of a loose block */
  double noise;         /* the scale of what chance adds to a join's gain when one is chosen */
  double temperature;   /* a step that loses this much score is kept with a chance of 1/e */
  double most_splits;   /* a step makes one split, plus a random share of so many */
  double climb_chance;  /* that a split spares a block, and goes for the one that holds it */
  double review_chance; /* that a step also seeks joins among blocks that were loose before it */
} snug_assembly_weights;

/* Joins that the layout lacks only mislead, so some searchers make only pairs or only pinwheels. */
enum { ASSEMBLY_PINWHEELS, ASSEMBLY_PAIRS, ASSEMBLY_BOTH, ASSEMBLY_WEIGHT_ROWS };

static const snug_assembly_weights ASSEMBLY_WEIGHTS[ASSEMBLY_WEIGHT_ROWS] = {
    [ASSEMBLY_PINWHEELS] = {.pinwheel = {true, .bonus = 11, .bulk = -0.5},
                            .excess_slimness = 7,
                            .loose_bulk = 1.2,
                            .loose_bulk_squared = 0.15,
                            .loose_slimness_squared = 0.22,
                            .noise = 1.35,
                            .temperature = 4.3,
                            .most_splits = 4.7,
                            .climb_chance = 0.5,
                            .review_chance = 0.15},
    [ASSEMBLY_PAIRS] = {.pair = {true, .bonus = 2.8, .bulk = -0.35},
                        .excess_slimness = 4.5,
                        .loose_bulk = 0.65,
                        .loose_slimness_squared = 0.15,
                        .noise = 1,
                        .temperature = 1.4,
                        .most_splits = 3,
                        .climb_chance = 0.5,
                        .review_chance = 0.02},
    [ASSEMBLY_BOTH] = {.pair = {true, .bonus = 1.5, .bulk = 0.6},
                       .pinwheel = {true, .bonus = 16, .bulk = -2.3},
                       .excess_slimness = 2.5,
                       .loose_bulk = 0.5,
                       .loose_bulk_squared = 0.04,
                       .loose_slimness_squared = 0.38,
                       .noise = 1.55,
                       .temperature = 2.3,
                       .most_splits = 8,
                       .climb_chance = 0.7,
                       .review_chance = 0.3}};
