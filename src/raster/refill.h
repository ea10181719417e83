/* The moves of the `repair` search: fill an empty board, or make a hole in a layout and fill that.
 */
#pragma once

#include "base/sort.h"
#include "raster/layout.h"
#include "raster/scan.h"

/* One worker's scratch space. Between moves the board shows the searcher's current layout. */
typedef struct snug_refiller {
  snug_board board;
  snug_scanner scanner; /* its `work` counts all of the refiller's work */
  snug_random random;
  double work_limit; /* past this much work, a fill places nothing more */
  int32_t *placed;   /* how many copies of each item the layout holds */
  snug_keyed *order;
  int changed_low, changed_high; /* the rows that the last move touched */
  bool out_of_memory;
} snug_refiller;

/* The run's arena notes a failure. */
snug_refiller *snug_refiller_new(snug_run *run, const snug_raster_instance *raster, int worker);

/* Fills an empty board. The fills with the first numbers follow REPAIR_FIRST_FILLS, and later ones
 * follow random strategies. */
void snug_refill_board(snug_refiller *self, uint64_t number, snug_raster_layout *layout);

/* Makes `to` from `from`, which must not be empty. The board then shows `to`. */
void snug_refill_hole(snug_refiller *self, const snug_raster_layout *from, snug_raster_layout *to);

/* Makes the board show a layout. */
void snug_refiller_draw(snug_refiller *self, const snug_raster_layout *layout);

/* The same, for a layout that differs from the board only in the rows that the last move touched.
 */
void snug_refiller_redraw_changes(snug_refiller *self, const snug_raster_layout *layout);
