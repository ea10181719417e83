/* Normal coordinates. Any layout can be pushed left and down until each item's x is a sum of other
 * items' widths, and its y of their heights, so only those sums need be tried. */
#pragma once

#include "rect/instance.h"

typedef struct snug_coordinates {
  const int64_t *values; /* rising; NULL when there would be too many */
  uint32_t count;
} snug_coordinates;

/* The sums up to `limit` along x (0) or y (1), leaving out one copy of the kind `without`, which
 * may be SNUG_NO_KIND. Returns false when out of memory. */
bool snug_normal_coordinates(snug_arena *arena, const snug_rect_instance *rects, int axis,
                             uint32_t without, int64_t limit, uint32_t most,
                             snug_coordinates *coordinates);

/* How many of the coordinates are at most `limit`. */
uint32_t snug_coordinates_up_to(snug_coordinates coordinates, int64_t limit);

/* Pushes copies left and down until none can move. It takes O(n^2) for each pass. */
void snug_push_to_corner(const snug_rect_instance *rects, snug_rect_placement *placements,
                         uint32_t count);
