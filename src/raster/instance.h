/* An instance made ready for a board: its walls, and each item at each of its distinct angles.
 * Threads share it. */
#pragma once

#include "raster/kernels.h"
#include "raster/rasterize.h"
#include "raster/tuning.h"

/* A board has a table for spans of 1, 2, 4 and so on up to 64 cells; see board.h. */
enum { SNUG_SPAN_TABLES = 7 };

/* An item at one angle, with its bitmaps in the forms that the kernels read. */
typedef struct snug_sprite {
  int32_t item;
  int32_t turn; /* which of the item's angles it has */
  bool repeats; /* it looks the same as at an earlier angle */
  double angle;
  int width, height, cells;
  int own_adjacent; /* the adjacent ones that it has alone */
  int halo_width;   /* this and `anchor` are as in snug_bitmaps */
  snug_slices body, halo;
  const snug_span_lookup *lookups; /* together they test every cell of the body */
  int lookup_count;
  snug_vec anchor;
  snug_vec reference; /* the point that the bottom-left metric follows, in cells */
} snug_sprite;

/* A sprite with its lower left corner on cell (x, y). */
typedef struct snug_raster_placement {
  const snug_sprite *sprite;
  int x, y;
} snug_raster_placement;

typedef struct snug_raster_setup {
  snug_raster_grid grid;
  bool ring;         /* walls count as ones */
  bool overhang;     /* sprites may reach outside the container by half their size */
  bool keep_repeats; /* every angle that fits gets a sprite, even if it repeats another */
} snug_raster_setup;

typedef struct snug_raster_instance {
  const snug_instance *instance;
  snug_raster_setup setup;
  snug_board_kernels kernels;
  int width, height; /* of the container, in cells */
  int pad;           /* cells of wall stored on every side */
  snug_bitmap walls; /* with the padding */
  int64_t free_cells;
  size_t capacity; /* the most copies that a layout can hold */
  snug_sprite *sprites;
  /* Item i has sprites first[i] up to first[i + 1] - 1. It has none when it is too large. */
  uint32_t *first;
  bool lacks_items; /* the effort ran out before all had their sprites */
} snug_raster_instance;

/* Also sets the outcome's bound and misfits. If the run stops meanwhile, the remaining items get no
 * sprites. Returns false when out of memory, or with the outcome's `refusal` set when the grid is
 * too fine. */
bool snug_raster_instance_build(snug_run *run, const snug_instance *instance,
                                snug_raster_setup setup, snug_raster_instance *raster,
                                snug_outcome *outcome);

static inline int snug_sprite_count(const snug_raster_instance *raster, int32_t item) {
  return (int)(raster->first[item + 1] - raster->first[item]);
}

/* The most copies of an item that are worth trying. */
int32_t snug_raster_copies(const snug_raster_instance *raster, int32_t index);

/* A method that could not try every item has run out of effort, even if it came to its own end. */
void snug_raster_end_run(snug_run *run, const snug_raster_instance *raster);
