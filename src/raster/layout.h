/* A layout in cells, which is how the raster methods keep it until someone asks for it. */
#pragma once

#include "raster/instance.h"
#include "search/best.h"

/* No two of its placements overlap, and none lies on a wall. */
typedef struct snug_raster_layout {
  const snug_raster_instance *raster;
  snug_raster_placement *placements;
  size_t count;
  snug_quality quality;
} snug_raster_layout;

/* Has room for `capacity` placements, and the quality SNUG_NO_LAYOUT. The arena notes a failure. */
snug_raster_layout snug_raster_layout_make(snug_arena *arena, const snug_raster_instance *raster,
                                           size_t capacity);

/* Converts cells to the problem's own lengths. */
snug_placement snug_raster_convert(const snug_raster_instance *raster,
                                   snug_raster_placement placement);

/* The snug_layout_writer whose source is a snug_raster_layout. */
bool snug_raster_write_layout(const void *source, snug_arena *arena, snug_layout *layout);
