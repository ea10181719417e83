/* Finds the blocks near a place. The box is cut into bands along each axis, and each band has a bit
 * for each block that reaches into it. */
#pragma once

#include "anneal/rects/blocks.h"

typedef struct snug_bands {
  int count;       /* along each axis */
  int words;       /* in one band */
  double scale[2]; /* bands to a unit */
  uint64_t *bits[2];
} snug_bands;

bool snug_bands_init(snug_bands *self, snug_arena *arena, int blocks);

/* Cuts up a box of this size, and enters all blocks. Those beyond it count to its outer bands. */
void snug_bands_fill(snug_bands *self, const double size[2], const snug_rect_block *blocks,
                     int count);

/* Enters a block at this place, or takes it out if it is there. */
void snug_bands_toggle(snug_bands *self, int index, const snug_rect_block *block);

/* Lists, in order, all blocks that overlap `place` and some that are only near. Returns how many.
 */
int snug_bands_near(const snug_bands *self, const snug_rect_block *place, int *found);
