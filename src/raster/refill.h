/* The moves of the repair search: fill a board afresh, or tear a hole in it and fill that. */
#pragma once

#include "base/sort.h"
#include "raster/scan.h"

/* A valid layout. */
typedef struct snug_filling {
  snug_print *prints;
  size_t count;
  double value;
  double shortfall; /* the area of the required copies that are missing */
} snug_filling;

/* One thread's scratch space. Between moves the board shows the filling in hand. */
typedef struct snug_refiller {
  snug_board board;
  snug_scanner scanner;
  snug_random random;
  size_t capacity;
  double work_limit; /* on the scanner's, past which a fill stays as it is */
  int32_t *placed;   /* by item */
  snug_keyed *order;
  int changed_low, changed_high; /* the rows that the last move touched */
  bool out_of_memory;
} snug_refiller;

bool snug_refiller_init(snug_run *run, const snug_stamps *set, int worker, snug_refiller *refiller);

/* Fills an empty board. The first few `attempt`s use the orderings and metrics that most often
 * work, and later ones random ones. */
void snug_fill_afresh(snug_refiller *self, uint64_t attempt, snug_filling *filling);

/* Makes `to` from `from`, which must not be empty. */
void snug_refill(snug_refiller *self, const snug_filling *from, snug_filling *to);

/* Puts a filling on the board, either whole or only in the rows that the last move touched. */
void snug_refiller_show(snug_refiller *self, const snug_filling *filling, bool whole);
