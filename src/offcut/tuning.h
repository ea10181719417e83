/* The numbers that tune the finishing of the last bin, and the mending of a start. */
#pragma once

enum {
  OFFCUT_MOST_ANGLES = 8,       /* of an item's list that are tried, beside the copy's own */
  OFFCUT_MOST_PIECES = 1 << 19, /* in one bin; a bin with more is left as it is */
  OFFCUT_MOST_CELLS = 512,      /* along a side of the grid that finds pieces */
  OFFCUT_ROWS = 8,              /* in a copy's shorter side, where edges slant or curve */
  OFFCUT_BISECTIONS = 8,        /* to find where a slanted or curved piece is passed */
  OFFCUT_APART_STEPS = 40, /* to find a line between two pieces, before they count as too near */
  OFFCUT_HALVINGS = 10,    /* of the steps by which a copy slides from its row */
  OFFCUT_FAILURES = 16,    /* rectangles remembered not to fit a bin */
  OFFCUT_PARTNERS = 8,     /* the emptiest bins, which are repacked with the last */
  OFFCUT_ORDERS = 40,      /* in which each of those is repacked */
  OFFCUT_PASSES = 4,       /* in which each copy of the last bin moves to its lowest place */
  OFFCUT_PATIENCE = 40,    /* orders tried in vain on each side, for each copy */
};

/* The share of the budget that is kept for pushing. Then the shares of what remains for moving
 * copies out of the last bin, for repacking it with other bins, and for each side's passes. */
#define OFFCUT_PUSH_SHARE 0.4
#define OFFCUT_MOVE_SHARE 0.8
#define OFFCUT_REPACK_SHARE 0.8
#define OFFCUT_PASS_SHARE 0.25

/* The share by which a new order must lower the copies, and how often a change to one is a swap. */
#define OFFCUT_LEAST_GAIN 1e-4
#define OFFCUT_SWAP_CHANCE 0.6

/* Mending a start. */
enum {
  OFFCUT_GROWTHS = 3,            /* of an open size in vain, after which copies stay left out */
  OFFCUT_MOST_OPTIONAL = 100000, /* new copies that are tried though "fill" does not require them */
};
/* Looking for places in the whole layout takes at most this share of the budget, and this work for
 * each copy that waits. Looking among the topmost copies takes this share of the rest. */
#define OFFCUT_HOLES_SHARE 0.5
#define OFFCUT_HOLES_WORK 1e7
#define OFFCUT_TOP_SHARE 0.7

/* The work of each step. */
#define OFFCUT_VERIFY_WORK 1000 /* verifying a copy */
#define OFFCUT_COPY_WORK 60     /* listing or sorting a copy */
#define OFFCUT_PIECE_WORK 60    /* turning a piece */
#define OFFCUT_QUERY_WORK 30    /* looking for what blocks a piece */
#define OFFCUT_LINK_WORK 8      /* adding or reading a cell's link */
#define OFFCUT_EDGES_WORK 90    /* comparing two pieces by their edges */
#define OFFCUT_APART_WORK 90    /* a step of the search for a line between two pieces */
#define OFFCUT_CURVED_WORK 1200 /* the furthest point of a curved piece */

/* The budget is checked after so much work. */
#define OFFCUT_POLL_WORK 20000

/* Mending for "circle". The first step of the radius is this share of the growth in the root of the
 * copies' area. */
enum { OFFCUT_DISC_GROWTHS = 24 };
static const double OFFCUT_DISC_STEP = 0.7;
