/* The sum of the bitmaps placed so far. The metrics only ask whether a cell is 0, 1 or more, so two
 * planes of bits hold it. Every operation touches one sprite's window only. */
#pragma once

#include "raster/instance.h"

/* The planes have the walls' size and padding. Span table k marks each cell from which any of the
 * next 2^k cells of the row is covered. Table 0 is `covered`, and the others follow its words. */
typedef struct snug_board {
  const snug_raster_instance *raster;
  snug_bitmap covered;       /* walls, and cells of 1 or more */
  snug_bitmap ones;          /* cells of exactly 1, and the walls when they count */
  int stale_low, stale_high; /* the stored rows whose span tables are out of date */

  /* The copies on the board, for a metric's callback. The board's owner keeps these up to date. */
  const snug_raster_placement *placed;
  size_t placed_count;
} snug_board;

/* Makes an empty board. Only one that is `scannable` has span tables. */
bool snug_board_init(snug_arena *arena, const snug_raster_instance *raster, bool scannable,
                     snug_board *board);

/* Empties rows `low` up to `high` - 1, which may reach past the board. */
void snug_board_clear_rows(snug_board *board, int low, int high);

void snug_board_clear(snug_board *board);

/* Covers the placement's halo. Covered cells stay as they are, so repeating it is harmless. */
void snug_board_cover(snug_board *board, snug_raster_placement placement);

/* Adds a placement that may overlap others. */
void snug_board_add(snug_board *board, snug_raster_placement placement);

/* Brings the span tables up to date, which a scan needs. Returns the work done. */
double snug_board_refresh(snug_board *board);

/* Returns 0, 1, or 2 for more. Walls and the cells beyond the container give 1. */
int snug_board_cell(const snug_board *board, int x, int y);

/* The planes as the kernels want them, for a candidate whose lowest row is y. */
static inline snug_planes snug_board_planes(const snug_board *board, int y) {
  int row = y + board->raster->pad - 1;
  return (snug_planes){board->raster->walls.words + row, board->covered.words + row,
                       board->ones.words + row, (size_t)board->ones.stride};
}

static inline snug_effect snug_board_effect(const snug_board *board,
                                            snug_raster_placement placement) {
  snug_planes planes = snug_board_planes(board, placement.y);
  return board->raster->kernels.effect(&planes, &placement.sprite->body,
                                       (unsigned)(placement.x + board->raster->pad - 1));
}

/* The same, faster, for a placement that is known to meet nothing. */
static inline snug_effect snug_board_free_effect(const snug_board *board,
                                                 snug_raster_placement placement) {
  snug_planes planes = snug_board_planes(board, placement.y);
  unsigned x = (unsigned)(placement.x + board->raster->pad - 1);
  return (snug_effect){0, 0, placement.sprite->cells,
                       board->raster->kernels.adjacent(&planes, &placement.sprite->body, x)};
}

/* The work of one pass over a sprite's window. It is whole, so that sums are exact. */
static inline double snug_sprite_work(const snug_sprite *sprite) {
  int work = RASTER_PASS_WORK + sprite->body.count * sprite->body.rows / RASTER_WORDS_PER_WORK;
  return work;
}
