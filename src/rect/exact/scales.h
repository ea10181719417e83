/* A bound for the staircase search. A scale gives each length a small whole weight. A layout stays
 * valid when each copy's sides are replaced by their weights, and each stair's x and y by the
 * heaviest row of copies that fits it. So under any two scales, one for each axis, the copies' area
 * must still fit the staircase's. All scales are handled side by side, in loops that compilers turn
 * into vector code. */
#pragma once

#include "rect/exact/stair_copies.h"

enum { SNUG_SCALES = 16, SNUG_HEAVIEST_ROW = SNUG_STAIRS_MOST_COPIES };

/* A copy's size or a stair, by axis. Lengths are in coarse steps, rounded down. */
typedef struct snug_weighed {
  int16_t steps[2];
  int16_t weights[2][SNUG_SCALES];
} snug_weighed;

/* Each copy in both its orientations, or twice in its only one. */
typedef struct snug_weights {
  int shift; /* a step is 2 to this power */
  bool turns[SNUG_STAIRS_MOST_COPIES];
  snug_weighed copies[SNUG_STAIRS_MOST_COPIES][2];
} snug_weights;

/* What the scales know of one set of copies. */
typedef struct snug_scales {
  /* By axis, weight less one, and scale: the shortest row that weighs at least so much. */
  int16_t shortest[2][SNUG_HEAVIEST_ROW][SNUG_SCALES];
  int16_t areas[SNUG_SCALES][SNUG_SCALES]; /* by the scales of x and of y */
  int32_t half_scaled[2][SNUG_SCALES];     /* the areas with only this axis scaled */
} snug_scales;

void snug_weights_init(snug_weights *self, const snug_stair_copies *copies);

/* Begins with no copies. */
void snug_scales_start(snug_scales *self);

/* Makes the scales of a set with one more copy. */
void snug_scales_add(const snug_scales *restrict self, const snug_weights *restrict weights,
                     int copy, snug_scales *restrict made);

/* False when it is proved that the copies do not fit. The staircase must lie within the box. */
bool snug_scales_allow(const snug_scales *self, const snug_weights *weights,
                       const snug_staircase *room);
