/* Finds the best of all the positions at which a sprite meets nothing. */
#pragma once

#include "raster/metric.h"

/* A box of cells, with its edges included. It may reach past the board. */
typedef struct snug_cell_box {
  int left, bottom, right, top;
} snug_cell_box;

/* `placement.sprite` is NULL while nothing has been found. */
typedef struct snug_raster_candidate {
  snug_raster_placement placement;
  double score;
} snug_raster_candidate;

/* One thread's scratch space. */
typedef struct snug_scanner {
  snug_run *run;
  int worker;
  uint64_t *free; /* a bit for each position, in columns of words with a clear border */
  double work;    /* done so far, for the owner to charge and reset */
} snug_scanner;

/* The run's arena notes a failure. */
snug_scanner snug_scanner_make(snug_run *run, const snug_raster_instance *raster, int worker);

/* Ties go to the lowest position, then the leftmost, then the earliest angle. */
bool snug_raster_candidate_beats(snug_raster_candidate one, snug_raster_candidate other);

/* Tries the sprite's lower left corner on each cell of `window`, and improves `*best` if it can.
 * The board's span tables must be fresh. A long scan ends early when the run stops. */
void snug_scan(snug_scanner *scanner, const snug_board *board, const snug_sprite *sprite,
               snug_cell_box window, const snug_metric *metric, snug_raster_candidate *best);
