/* Finds the best of all the positions at which a stamp meets nothing. */
#pragma once

#include "raster/metric.h"

/* Positions of a stamp's lower left corner, bounds included. They may reach past the board. */
typedef struct snug_window {
  int left, bottom, right, top;
} snug_window;

/* `print.stamp` is NULL while nothing has been found. */
typedef struct snug_choice {
  snug_print print;
  double score;
} snug_choice;

/* One thread's scratch space. */
typedef struct snug_scanner {
  snug_run *run;
  int worker;
  uint64_t *free; /* a bit for each position, in columns of words with a clear border */
  double work;    /* done so far, for the owner to charge and reset */
} snug_scanner;

bool snug_scanner_init(snug_run *run, const snug_stamps *set, int worker, snug_scanner *scanner);

/* Ties go to the lowest position, then the leftmost, then the earliest angle. */
bool snug_choice_beats(snug_choice one, snug_choice other);

/* Improves `*best` if it can. The board's run tables must be fresh. A long scan ends early when the
 * run stops. */
void snug_scan(snug_scanner *scanner, const snug_board *board, const snug_stamp *stamp,
               snug_window window, const snug_metric *metric, snug_choice *best);
