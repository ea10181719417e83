/* The numbers that tune one beam search, and the batches of them. What a step costs in work is a
 * measurement, so it stands where the step is charged. */
#pragma once

/* Stands for a number drawn between `centre` over `spread` and `centre` times `spread`. */
typedef struct snug_jitter {
  double centre, spread;
} snug_jitter;

/* Batches. The first has this much work, each has so many times more, and none passes the most. */
static const double BEAM_FIRST_BATCH_WORK = 5e5, BEAM_BATCH_GROWTH = 1.5;
static const double BEAM_MOST_BATCH_WORK = 4e10;
static const double BEAM_TIME_SHARE = 0.9; /* of the time left, the most that a batch plans for */
static const double BEAM_LEAST_BATCH_SECONDS = 1e-6; /* in case the clock did not move */

/* The size of one search. */
static const double BEAM_MOST_BYTES = 100e6, BEAM_MOST_WIDTH = 1e8;
static const double BEAM_WORK_PER_POLL = 3e5; /* between two looks at whether to stop */
enum {
  BEAM_MOST_KINDS = 4000,      /* that one search takes */
  BEAM_MOST_OF_A_KIND = 8000,  /* copies that one search takes */
  BEAM_FIRST_ROOM = 64,        /* elements in each of its arrays at first; a power of two */
  BEAM_ROOM_GROWTH = 4,        /* the factor by which a full array grows; a power of two */
  BEAM_SLOTS_PER_CHILD = 4,    /* in the table of hashes that finds repeats */
  BEAM_SPARE_STEPS = 16,       /* room in a skyline, beyond twice the steps of an average row */
  BEAM_SUMMED_COPIES = 14,     /* the shortest so many copies go into the subset sums */
  BEAM_HARDEST_CHECKED = 4,    /* so many of the largest kinds left must still have a place */
  BEAM_SIDE_SLOTS = 1024,      /* in the table of the sides that remaining copies have */
  BEAM_FEWEST_REPACKED = 16,   /* copies off the top of a layout, however little work there is */
  BEAM_FEWEST_TO_JOIN = 21,    /* kinds, for a search to join any */
  BEAM_JOIN_PASSES = 7,        /* each may join what the one before made */
  BEAM_JOIN_NEIGHBOURS = 4,    /* so many longer and shorter sides tell how unusual a side is */
  BEAM_MOST_TO_SET_ASIDE = 100 /* with more copies than this, no small kinds are set aside */
};

/* The top that is repacked shrinks by the factor until the work pays for a beam this wide. */
static const snug_jitter BEAM_WANTED_WIDTH = {16, 4};
static const double BEAM_TOP_SHRINK = 0.8;

/* An attempt that keeps the bottom repacks this share of the copies, plus up to the second. */
static const double BEAM_LEAST_TOP_SHARE = 0.2, BEAM_TOP_SHARE_RANGE = 0.6;

/* How often a search joins copies, and how often it joins two whose shared side is very unusual.
 * The second chance falls with this power of the caution times the sides for each unit of length.
 */
static const double BEAM_JOIN_CHANCE = 0.15, BEAM_PAIR_CHANCE = 0.9, BEAM_CROWDING_POWER = 3;
static const snug_jitter BEAM_JOIN_CAUTION = {3, 3};

/* How often a search sets small kinds aside, and their area as a share of the spare area. */
static const double BEAM_SET_ASIDE_CHANCE = 0.3;
static const snug_jitter BEAM_SET_ASIDE_SHARE = {0.6, 2};

/* What a search draws its rank weights from. Ranks are areas, and these are shares of the mean
 * copy's. They were tuned on generated perfect packings, random strips and squares, and bins. */
typedef struct snug_weight_ranges {
  snug_jitter eagerness;    /* the mean gain for placing a copy */
  double gain_spread;       /* how far each kind's gain strays from that for its size */
  snug_jitter step;         /* the cost of a step in the skyline */
  snug_jitter matching;     /* the worth of matching lengths, as a share of a step's cost */
  snug_jitter waste;        /* the cost of a unit of wasted area, which is not scaled */
  double scarcity;          /* how much more waste costs when little area is to spare */
  double noise;             /* the most that chance adds to a rank */
  double skip_chance;       /* that a search also tries leaving small valleys empty */
  snug_jitter skip_area;    /* the largest such valley */
  double both_sides_chance; /* that a search tries copies at both ends of a valley */
} snug_weight_ranges;

/* Every copy must be placed, and they fill the box exactly. */
static const snug_weight_ranges BEAM_WITHOUT_SPARE_AREA = {.eagerness = {1, 1},
                                                           .gain_spread = 1.25,
                                                           .step = {1.8, 2.4},
                                                           .matching = {1, 1.5},
                                                           .waste = {1, 2.5},
                                                           .noise = 0.05,
                                                           .skip_area = {0, 5}};

/* Every copy must be placed, and there is area to spare. */
static const snug_weight_ranges BEAM_WITH_SPARE_AREA = {.eagerness = {1, 1},
                                                        .gain_spread = 1.13,
                                                        .step = {0.95, 2.4},
                                                        .matching = {0.75, 1.5},
                                                        .waste = {3.8, 2.5},
                                                        .scarcity = 1.6,
                                                        .noise = 0.02,
                                                        .skip_chance = 0.9,
                                                        .skip_area = {0.05, 5},
                                                        .both_sides_chance = 0.1};

/* The search chooses among the copies, for the most value. */
static const snug_weight_ranges BEAM_FOR_VALUE = {.eagerness = {0.25, 4},
                                                  .gain_spread = 1.25,
                                                  .step = {0.1, 4},
                                                  .matching = {1, 1.5},
                                                  .waste = {1, 2.5},
                                                  .noise = 0.05,
                                                  .skip_chance = 0.3,
                                                  .skip_area = {0.3, 5},
                                                  .both_sides_chance = 0.3};

/* A kind's gain grows with this power of its width plus its height. */
static const snug_jitter BEAM_HARDNESS_POWER = {1.45, 1.35};

/* The weight of a kind's value in its gain, and the most that value adds, in the kind's areas. */
static const snug_jitter BEAM_GREED = {1, 1.5};
static const double BEAM_MOST_VALUE_GAIN = 4;

/* `scarcity` counts at least this much area as spare, in mean copies. */
static const double BEAM_LEAST_SPARE = 0.1;

/* The shares of `matching` for a valley's width, a rise, and the way to the ceiling. */
static const double BEAM_WIDTH_BONUS = 0.28, BEAM_RISE_BONUS = 0.19, BEAM_CEILING_BONUS = 0.16;
