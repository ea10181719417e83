/* An instance made ready for a board: its walls, and each item at each of its distinct angles.
 * Threads share it. */
#pragma once

#include "raster/kernels.h"
#include "raster/sprite.h"

/* Run table k marks where any of the next 2^k cells of the row is covered. */
enum { SNUG_RUN_TABLES = 7 };

typedef struct snug_stamp {
  int32_t item;
  double angle;
  int width, height, cells;
  int own_windows; /* the adjacent ones that it has alone */
  int reach;       /* of the halo */
  snug_strips body, halo;
  const snug_term *terms; /* cover the body */
  int term_count;
  snug_vec anchor;
  snug_vec reference; /* the point that the bottom-left metric follows, in cells */
} snug_stamp;

/* A stamp with its lower left corner on cell (x, y). */
typedef struct snug_print {
  const snug_stamp *stamp;
  int x, y;
} snug_print;

typedef struct snug_stamps_options {
  snug_grid grid;
  bool ring;     /* walls count as ones */
  bool overhang; /* stamps may reach outside the container by half their size */
} snug_stamps_options;

typedef struct snug_stamps {
  const snug_instance *instance;
  snug_stamps_options options;
  snug_kernels kernels;
  int width, height; /* of the container, in cells */
  int pad;           /* cells of wall stored on every side */
  snug_bitmap walls; /* with the padding */
  int64_t free_cells;
  snug_stamp *stamps;
  uint32_t
      *first; /* item i has stamps first[i] up to first[i + 1] - 1; none when it is too large */
} snug_stamps;

/* Sets `*refusal` instead when the grid is too fine. If the run stops meanwhile, the remaining
 * items get no stamps. Returns false when out of memory. */
bool snug_stamps_build(snug_run *run, const snug_instance *instance, snug_stamps_options options,
                       snug_stamps *set, const char **refusal);

static inline int snug_stamp_count(const snug_stamps *set, int32_t item) {
  return (int)(set->first[item + 1] - set->first[item]);
}

/* The most copies of an item that are worth trying, and of all items together. */
int32_t snug_stamps_copies(const snug_stamps *set, int32_t index);
size_t snug_stamps_capacity(const snug_stamps *set);

snug_placement snug_print_placement(const snug_stamps *set, snug_print print);

/* Makes the prints the outcome's layout, and says whether that is optimal. */
bool snug_stamps_finish(snug_arena *arena, const snug_stamps *set, const snug_print *prints,
                        size_t count, snug_outcome *outcome);
