/* The numbers that tune the raster methods. Work is in units of about a nanosecond. */
#pragma once

#include "geom/shape.h"

/* The default resolution, in cells along the container. */
static const double RASTER_FEWEST_CELLS = 100;        /* never fewer than these */
static const double RASTER_CELLS_ACROSS_ITEM = 8;     /* enough to give the thinnest item these */
static const double RASTER_MOST_CHOSEN_CELLS = 512;   /* but no more than these for its sake */
static const double RASTER_MOST_ALIGNED_CELLS = 2048; /* or these, to put all edges on the grid */

/* A grid beyond any of these three limits is refused. */
static const double RASTER_MOST_CELLS = 0x1p27;        /* of the board, with its padding */
static const double RASTER_LONGEST_SIDE = 0x1p20;      /* of the board, in cells */
static const double RASTER_MOST_SPRITE_BYTES = 0x1p29; /* of all sprites together */

enum {
  RASTER_FREE_ANGLES = 24,   /* the angles that are tried for an item that turns freely */
  RASTER_MOST_SCANNERS = 16, /* the threads among which `ordered` shares an item's angles */
  RASTER_GA_FAILURES = 8,    /* GA runs that fail in a row before `ordered` gives an item up */
  RASTER_PASS_WORK = 10,     /* the work of starting a pass over a sprite */
  RASTER_WORDS_PER_WORK = 4, /* the words that such a pass reads for a unit of work */
  REPAIR_SEARCHERS = 4,      /* each anneals a layout of its own */
  REPAIR_MANY_COPIES = 60,   /* with more, a fresh fill scans only the lowest rows with room */
};

static const double RASTER_CELLS_WORTH_SHARING = 2e5; /* one thread scans a smaller board */
static const double RASTER_WORK_PER_POLL = 2e5;       /* a scan looks at the clock this often */

/* Making sprites may take the whole effort, or else this much work. Further items get none. */
static const double RASTER_LEAST_SETUP_WORK = 5e7;

/* What each step is charged. */
static const double RASTER_SCAN_WORK = 50;          /* starting a scan */
static const double RASTER_BLOCK_WORK = 32;         /* starting a block of positions */
static const double RASTER_LOOKUP_WORK = 4;         /* one lookup for a block */
static const double RASTER_WORD_WORK = 2;           /* reading 64 positions of the map */
static const double RASTER_POSITION_WORK = 8;       /* a built-in metric, apart from contact */
static const double RASTER_CALLBACK_WORK = 150;     /* a metric in Lua */
static const double RASTER_REFRESH_WORK = 4;        /* the span tables, for a word of the board */
static const double RASTER_CLEAR_WORK = 0.2;        /* clearing a word of the board */
static const double REPAIR_SORT_WORK = 1000;        /* starting to sort the items */
static const double REPAIR_RANK_WORK = 100;         /* ranking and sorting one item */
static const double REPAIR_REDRAW_WORK = 5;         /* asking whether a placement needs redrawing */
static const double RASTER_SPRITE_WORK = 2000;      /* starting a sprite */
static const double RASTER_SPRITE_ROW_WORK = 60;    /* the slices and lookups of one of its rows */
static const double RASTER_PIECE_WORK = 100;        /* starting to paint a piece */
static const double RASTER_PAINT_ROW_WORK = 40;     /* painting a row of a piece */
static const double RASTER_ELLIPSE_ROW_WORK = 2000; /* the same for an ellipse, by bisection */
static const double RASTER_BOARD_WORD_WORK = 30;    /* making a word of the walls and of a board */

/* These are charged in passes over a sprite; see snug_sprite_work. */
static const double RASTER_EFFECT_PASSES = 3; /* snug_board_effect */
static const double RASTER_COVER_PASSES = 6;  /* snug_board_cover */

/* The annealing of `repair`. */
static const double REPAIR_ROUND_WORK = 3e6; /* of one searcher in one round */
static const double REPAIR_LEAST_ROUNDS = 4; /* a small effort is still cut into so many rounds */
static const double REPAIR_LEAST_FILL_WORK = 3e6; /* a fill may take this, however little is left */
static const double REPAIR_FIRST_OVERRUN =
    1.5; /* the first fill may take so many times the effort */
static const double REPAIR_TEMPERATURE = 0.08; /* as a share of the mean value of a placed copy */
static const double REPAIR_PATIENCE = 12;  /* fruitless moves before a restart, per placed copy */
static const double REPAIR_HOLE_REACH = 2; /* the farthest past its first copy, in mean sides */

/* A random setting that is `then` with the probability `chance`, and otherwise `otherwise`. */
typedef struct snug_repair_odds {
  double chance, then, otherwise;
} snug_repair_odds;

/* The probability that a copy inside a hole stays. */
static const snug_repair_odds REPAIR_SPARED = {.chance = 0.5, .then = 0, .otherwise = 0.3};
/* The metric's weight on contact. */
static const snug_repair_odds REPAIR_CONTACT = {.chance = 0.7, .then = 1, .otherwise = 0};
/* The metric's noise. The second figure is the top of a range. */
static const snug_repair_odds REPAIR_NOISE = {.chance = 0.7, .then = 0.01, .otherwise = 6};
/* The strength of the metric's pull. */
static const snug_repair_odds REPAIR_PULL = {.chance = 0.5, .then = 0.02, .otherwise = 0.5};
/* Items go by value (an area power of 0) or by value per area (-1). */
static const snug_repair_odds REPAIR_AREA_POWER = {.chance = 0.6, .then = 0, .otherwise = -1};
/* This is added to that power, mostly in favour of large items. */
static const snug_repair_odds REPAIR_AREA_BIAS = {.chance = 0.9, .then = 0.2, .otherwise = -0.5};
/* Sometimes long items go first. */
static const snug_repair_odds REPAIR_LENGTH_POWER = {.chance = 0.3, .then = 2, .otherwise = 0};
static const double REPAIR_OUTWARD_CHANCE = 0.3; /* that the pull is away from the centre */
static const double REPAIR_ORDER_NOISE = 4;      /* the most noise on the logarithm of a rank */

/* The first fill of each searcher uses one of these strategies, which most often work. */
static const struct snug_repair_first_fill {
  double area_power, contact;
  snug_vec pull;
} REPAIR_FIRST_FILLS[REPAIR_SEARCHERS] = {
    {.area_power = 0, .contact = 1, .pull = {-0.001, -0.1}},
    {.area_power = -0.9, .contact = 1, .pull = {-0.001, -0.1}},
    {.area_power = 0, .contact = 0, .pull = {-0.001, -1}},
    {.area_power = -0.9, .contact = 0, .pull = {-0.001, -1}}};

/* The goals other than "fill", for `ordered` and for the first layout. */
static const snug_vec RASTER_LOWEST_PULL = {-1e-3, -1}; /* lowest first, then leftmost */
static const double GOALS_CELLS_ACROSS = 32;            /* across a copy of the mean area */
static const double GOALS_CELLS_ACROSS_FOR_LUA = 12;    /* the same, when each cell costs a call */
static const double GOALS_FINER_TO_ALIGN = 4;   /* times as many, if that puts edges on the grid */
static const double GOALS_MOST_CELLS = 1.6e7;   /* of the board */
static const double GOALS_MOST_SCANNED = 4e9;   /* cells of the board times copies */
static const double GOALS_STRIP_ROOM = 2.5;     /* a strip's area over the copies' boxes' */
static const double GOALS_OBSTACLE_ROOM = 4;    /* the most strips that obstacles add */
static const double GOALS_DENSITY = 0.8;        /* expected, when a box's width is chosen */
static const double GOALS_SPARE_WIDTH = 1.1;    /* over what a limit on the height calls for */
static const double GOALS_ASPECT = 1.6;         /* of the oblong boxes that are tried for "area" */
static const double GOALS_CLOSE_ENOUGH = 0.005; /* the share of the objective that ends bisection */
enum {
  GOALS_ENLARGEMENTS = 6,     /* how often a box's area is doubled while copies are left out */
  GOALS_MOST_BISECTIONS = 12, /* of the objective */
};
static const double FIRST_LAYOUT_BINS_OFFERED = 6;    /* a bin picks from this many bins' worth */
static const double FIRST_LAYOUT_FEWEST_OFFERED = 16; /* but from at least about so many items */

/* The decoder. */
static const double DECODER_CELLS_ACROSS = 24;  /* at most, across a copy of the mean area */
static const double DECODER_SLACK_CELLS = 4;    /* what rounding may add to a copy and its gap */
static const double DECODER_MOST_CELLS = 1.6e7; /* of a board with an open top */
static const double DECODER_LEAST_ROOM = 4;     /* but it has this many times the copies' area */

/* The goal "circle". */
enum { GOALS_MOST_DISCS = 5 };                 /* that a first layout tries */
static const double GOALS_SPARE_RADIUS = 1.01; /* beyond what the copies left out should need */
