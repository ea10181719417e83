/* Every number that tunes the solver `lattice`. */
#pragma once

/* ---- Limits ---- */

enum {
  LATTICE_MOST_KINDS = 12,
  LATTICE_MOST_CONTAINERS = 8,
  LATTICE_MOST_OBSTACLES = 2000,
  LATTICE_MOST_COPIES = 4000000,    /* that the area of a container may hold, or that are ordered */
  LATTICE_LEAST_COPIES_A_KIND = 24, /* with fewer, nearly every copy lies on the rim */
  LATTICE_MOST_ROWS = 200000,       /* a lattice with more in the room is passed over */
};

/* ---- Shapes ---- */

enum {
  LATTICE_MOST_FORMS = 12,       /* angles of one kind */
  LATTICE_MOST_PIECES = 8,       /* in the cover of an item or an obstacle */
  LATTICE_MOST_CORNERS = 24,     /* of each piece */
  LATTICE_ELLIPSE_CORNERS = 128, /* of the one piece of an ellipse */
  LATTICE_MOST_EXACT_TILES = 12, /* a shape of at most so many trapezoids is covered exactly */
  LATTICE_MOST_WALL_TILES = 300, /* a container's outside of more trapezoids is covered */
  LATTICE_WALL_PIECES = 100,     /* of that cover */
};

/* How far other covers may stand off, as a share of the item's size. */
#define LATTICE_SLACK 0.003

/* The most that a zone's outline turns at a corner, in radians: round a gap, and round a circle. */
#define LATTICE_GAP_BEVEL 0.53
#define LATTICE_CIRCLE_BEVEL 0.14

/* ---- Lattices ---- */

enum {
  LATTICE_MOST_MOTIFS = 24,
  LATTICE_MOST_REACH = 24,     /* the most periods that a zone may span along a row */
  LATTICE_MOST_PUSHES = 8,     /* to lengthen a period until its row is free */
  LATTICE_CELL_REACH = 2,      /* how many cells a row of masks may move, to lie on whole cells */
  LATTICE_KEPT = 96,           /* the densest lattices that a kind keeps */
  LATTICE_RAYS = 36,           /* directions of rows that are tried for each motif */
  LATTICE_CORNER_PAIRS = 600,  /* the most differences of corners that are tried as periods */
  LATTICE_CLIMBS = 1500,       /* small changes to the periods of dense lattices */
  LATTICE_CLIMB_HALVINGS = 14, /* a change is the item's size, halved up to so many times */
};

/* The share of a kind's work for lattices that goes to fresh periods; the rest goes to changes. */
#define LATTICE_FRESH_SHARE 0.6

/* Two periods that differ by less than this share of their length compete for one place. */
#define LATTICE_NEAR_PERIOD 0.02

/* ---- Choosing a lattice for a room ---- */

enum {
  LATTICE_MOST_CANDIDATES = 640,
  LATTICE_STRETCHES = 8,         /* numbers of copies a row that are tried, in steps of a half */
  LATTICE_RANDOM_STRETCHES = 12, /* further periods along each wall, for each motif */
  LATTICE_FLUSH_OFFSETS = 4,     /* each form of a pair against each of two walls */
  LATTICE_HALVINGS = 6,          /* rounds, each with half the candidates of the last */
  LATTICE_OFFSETS_A_ROUND = 3000,
  LATTICE_TOP_BISECTIONS = 44,
};

/* The share of a choice's work that may go to stretched rows. */
#define LATTICE_STRETCH_SHARE 0.4

/* The most by which a random stretch lengthens a period, as a share of it. */
#define LATTICE_MOST_STRETCH 0.75

/* ---- Gaps ---- */

enum {
  LATTICE_MOST_BLOCKERS = 16384,
  LATTICE_REMEMBERED_FAILURES = 4096,
};

/* Neighbours whose places differ by less than this share of the item's size count as alike. */
#define LATTICE_ALIKE 1e-5

/* ---- Goals ---- */

enum {
  LATTICE_STRIP_BISECTIONS = 4, /* of the height, to move the top row into the rim */
  LATTICE_SIZE_BISECTIONS = 10, /* of a side or a radius */
  LATTICE_MOST_GROWTHS = 12,    /* of a side or a radius, until all copies fit */
  LATTICE_RETRIES = 8,          /* further passes for "fill" and "strip", while the work lasts */
  LATTICE_WIDTHS = 8,           /* that the goal "area" tries */
};

/* The first size tried exceeds that of the items' area by this share, which then doubles. */
#define LATTICE_FIRST_GROWTH 0.06

/* The share of the sheets' work for each pass at a strip after the first. */
#define LATTICE_STRIP_STEP_SHARE 0.08

/* A further pass asks for a strip that is lower by this share. */
#define LATTICE_LEAST_GAIN 1e-7

/* The most rows in a kind's second band, if the room were square. */
#define LATTICE_SECOND_BAND 4.0

/* Each width for "area" is this many times the last. */
#define LATTICE_WIDTH_STEP 1.13

/* ---- Work ---- */

/* The most work that a run plans for, and the share of its budget that it plans for. */
#define LATTICE_MOST_WORK 1e9
#define LATTICE_PLANNED_SHARE 0.8

/* The share of that which finds dense lattices. The rest goes to the container. */
#define LATTICE_FINDING_SHARE 0.35

enum {
  LATTICE_WORK_A_BOX = 2,  /* of testing a point against a zone's box */
  LATTICE_WORK_A_SIDE = 2, /* of testing it against a side */
  LATTICE_WORK_A_SLIDE = 30,
  LATTICE_WORK_A_BLOCKER = 8,
  LATTICE_WORK_A_ROW = 20,
  LATTICE_WORK_A_DISC = 8,  /* of crossing a line with a circle */
  LATTICE_WORK_A_COPY = 40, /* of placing, indexing or copying it */
  LATTICE_WORK_A_NORMAL = 80,
  LATTICE_WORK_A_CHARGE = 50000, /* so much is gathered before the run hears of it */
};

/* The work that is planned for each second, when the budget is a time. */
#define LATTICE_WORK_A_SECOND 7e8
