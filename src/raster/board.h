/* The sum of the bitmaps placed so far. The metrics only ask whether a cell is 0, 1 or more, so two
 * planes of bits hold it. Every operation touches one stamp's window only. */
#pragma once

#include "raster/stamps.h"

/* The planes have the walls' shape and padding. */
typedef struct snug_board {
  const snug_stamps *set;
  snug_bitmap covered; /* walls, and cells of 1 or more; the other run tables follow its words */
  snug_bitmap ones;    /* cells of exactly 1, and the walls when they count */
  int stale_low, stale_high; /* the stored rows whose run tables are out of date */
} snug_board;

/* An empty board. Only one that is `scannable` has run tables. */
bool snug_board_init(snug_arena *arena, const snug_stamps *set, bool scannable, snug_board *board);

/* Empties rows `low` up to `high` - 1, which may reach past the board. */
void snug_board_clear_rows(snug_board *board, int low, int high);

void snug_board_clear(snug_board *board);

/* Covers the print's halo. Cells that were covered stay as they are, so repeating it is harmless.
 */
void snug_board_cover(snug_board *board, snug_print print);

/* Adds a print that may overlap others. */
void snug_board_add(snug_board *board, snug_print print);

/* Brings the run tables up to date, which a scan needs. Returns the work done. */
double snug_board_refresh(snug_board *board);

/* 0, 1, or 2 for more. Cells beyond the container are walls. */
int snug_board_cell(const snug_board *board, int x, int y);

static inline snug_planes snug_board_planes(const snug_board *board, int y) {
  int row = y + board->set->pad - 1;
  return (snug_planes){board->set->walls.words + row, board->covered.words + row,
                       board->ones.words + row, (size_t)board->ones.stride};
}

static inline snug_effect snug_board_effect(const snug_board *board, snug_print print) {
  snug_planes planes = snug_board_planes(board, print.y);
  return board->set->kernels.effect(&planes, &print.stamp->body,
                                    (unsigned)(print.x + board->set->pad - 1));
}

/* The same, faster, for a print that is known to meet nothing. */
static inline snug_effect snug_board_clear_effect(const snug_board *board, snug_print print) {
  snug_planes planes = snug_board_planes(board, print.y);
  unsigned x = (unsigned)(print.x + board->set->pad - 1);
  return (snug_effect){0, 0, print.stamp->cells,
                       board->set->kernels.adjacent(&planes, &print.stamp->body, x)};
}

/* The work of one pass over a stamp's window. */
static inline double snug_stamp_work(const snug_stamp *stamp) {
  int work = 10 + stamp->body.count * stamp->body.rows / 4; /* whole, so that sums are exact */
  return work;
}
