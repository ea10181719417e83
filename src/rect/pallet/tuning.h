/* The numbers that tune the search for a pallet's pattern. */
#pragma once

enum {
  PALLET_MOST_COPIES = 1000, /* on the pallet; this also limits the depth of the recursion */
  PALLET_MOST_POINTS = 600,  /* sums of the two sides that fit the longer wall */
  PALLET_MOST_COLOURS = 200, /* a side of more units than this gives no bound by colouring */
  PALLET_PASSES = 6,         /* over the table of boxes, each with twice the climbs of the last */
  PALLET_PASSES_BEFORE_ELLS = 2,
  PALLET_MOST_POINTS_FOR_ELLS = 140,
  PALLET_WHOLE_CLIMBS = 200,     /* for the whole pallet, for each that a smaller box gets */
  PALLET_SWEEPS = 2,             /* over the four cuts, in one climb */
  PALLET_SLOTS_PER_POINT = 8192, /* in the hash table of L-shaped pieces */
};

/* The search takes at most this share of the budget that is left, and this much work. */
static const double PALLET_SHARE = 0.6, PALLET_MOST_WORK = 2e10;

static const double PALLET_WORK_A_SECOND = 1e9;
