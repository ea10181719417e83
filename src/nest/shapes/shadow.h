/* A shadow is a coarse picture of a turned collider: how much of each square cell it covers. Sums
 * of shadows show quickly where a copy would overlap little (overlap/scan.h). */
#pragma once

#include "nest/shapes/collider.h"

enum {
  SNUG_SHADOW_FULL = 8,   /* the value of a cell that is covered whole */
  SNUG_SHADOW_BLOCK = 16, /* rows are padded with zeros to a multiple of so many cells */
};

/* Cells of one column that are well covered, from row `first` up to but not including `end`. */
typedef struct snug_shadow_run {
  int column, first, end;
} snug_shadow_run;

typedef struct snug_shadow {
  snug_box box; /* the collider's, in its own coordinates; cell (0, 0) is at its lower left */
  int columns, rows;
  int stride; /* from one row to the next */
  uint16_t *cells;
  snug_shadow_run *runs;
  int run_count, cells_in_runs;
} snug_shadow;

/* A count of cells, rounded up to whole blocks. */
static inline int snug_shadow_padded(int cells) {
  return (cells + SNUG_SHADOW_BLOCK - 1) / SNUG_SHADOW_BLOCK * SNUG_SHADOW_BLOCK;
}

/* Draws a turned collider, grown by half its clearance, on cells of side `cell`. Returns false when
 * out of memory. */
bool snug_shadow_draw(snug_arena *arena, const snug_collider *collider, double cell,
                      snug_shadow *shadow);
