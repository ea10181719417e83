/* A bound for the staircase search. A scale gives each length a small whole weight. A layout stays
 * valid when each copy's sides are replaced by their weights, and each stair's x and y by the
 * heaviest row of copies that fits it. So under any two scales, one for each axis, the copies' area
 * must still fit the staircase's. All scales are handled side by side, in loops that compilers turn
 * into vector code. */
#pragma once

#include "rect/exact/staircase.h"

enum { SNUG_SCALES = 16, SNUG_HEAVIEST_ROW = SNUG_STAIRS_MOST_COPIES };

/* What the scales know of one set of copies. Lengths are in coarse steps, rounded down. */
typedef struct snug_scales {
  snug_stair box, least, most;
  int shift; /* a step is 2 to this power */
  /* By axis, weight less one, and scale: the shortest row that weighs at least so much. */
  int16_t shortest[2][SNUG_HEAVIEST_ROW][SNUG_SCALES];
  int16_t areas[SNUG_SCALES][SNUG_SCALES]; /* by the scales of x and of y */
  int32_t half_scaled[2][SNUG_SCALES];     /* the areas with only this axis scaled */
} snug_scales;

/* Begins with no copies. Staircases must fit the box, and each copy's lengths must lie between
 * `least` and `most`. */
void snug_scales_start(snug_scales *self, snug_stair box, snug_stair least, snug_stair most);

/* Adds a copy that lies with one of `count` sizes, which is 1 or 2. */
void snug_scales_add(snug_scales *self, const snug_stair *sizes, int count);

/* False when it is proved that the copies do not fit. */
bool snug_scales_allow(const snug_scales *self, const snug_staircase *room);
