/* The numbers that tune `jigsaw`. */
#pragma once

enum {
  JIGSAW_MOST_ITEMS = 2000, /* in a problem that it takes */
  JIGSAW_MOST_FORMS = 8000, /* of all items together; later ones take no part */
  JIGSAW_MOST_SHEETS = 500, /* that the copies of a problem could fill */
  JIGSAW_MOST_PIECES = 24,  /* of an item that takes part */
  JIGSAW_MOST_CORNERS = 24, /* likewise */
  JIGSAW_MOST_EDGES = 48,   /* round the free region of a partial sheet */
  JIGSAW_MOST_COPIES = 64,  /* on a sheet */

  JIGSAW_LEAST_WIDTH = 16,   /* of a beam */
  JIGSAW_MOST_WIDTH = 4096,  /* likewise */
  JIGSAW_WIDENING = 4,       /* the factor from one width to the next */
  JIGSAW_MOVES_A_STATE = 32, /* the moves that a level has room for, over its width */

  JIGSAW_MOST_UNDONE = 3,      /* the sheets that one attempt takes apart */
  JIGSAW_REMEMBERED = 1 << 12, /* the counters of how often a sheet was chosen */
};

/* A move costs the logarithm of the number of its rivals, less this for each edge that it saves
 * by meeting the free region's outline exactly. */
#define JIGSAW_MATCH_WEIGHT 1.0

/* What covering the whole sheet takes off the cost, so that large copies go first. */
#define JIGSAW_AREA_WEIGHT 5.0

/* The most that chance adds to the cost of a move, so that no two beams are alike. */
#define JIGSAW_NOISE 0.5

/* Once a sheet is full, the search waits so many times as long for the next gain. */
#define JIGSAW_PATIENCE_FACTOR 4

/* The work of looking at a form's corner, at two edges, at a move, and at one piece of a form. */
#define JIGSAW_WORK_PER_CORNER 4.0
#define JIGSAW_WORK_PER_EDGE_PAIR 4.0
#define JIGSAW_WORK_PER_MOVE 60.0
#define JIGSAW_WORK_PER_PIECE 1000.0

/* The work of verifying one copy, and of making room for one state of a beam. */
#define JIGSAW_WORK_TO_VERIFY 5000.0
#define JIGSAW_WORK_PER_WIDTH 1000.0

/* A beam charges its work and looks at the clock whenever it has done this much. */
#define JIGSAW_WORK_BETWEEN_CHECKS 2e5
