/* The room that is left in a box when copies are taken from its upper right: a union of boxes that
 * all begin at the origin. */
#pragma once

#include "rect/exact/tuning.h"
#include "rect/instance.h"

/* The upper right corner of one of the boxes. */
typedef struct snug_stair {
  int32_t x, y;
} snug_stair;

/* The x for axis 0, and the y for axis 1. */
static inline int32_t snug_stair_along(snug_stair stair, int axis) {
  return axis == 0 ? stair.x : stair.y;
}

/* How many bits to drop so that both x and y are below the limit. */
static inline int snug_shift_to_below(snug_stair stair, int32_t limit) {
  int shift = 0;
  while (snug_larger(stair.x, stair.y) >> shift >= limit) {
    shift++;
  }
  return shift;
}

/* From one stair to the next, x rises and y falls. Each copy that is taken adds at most one. */
typedef struct snug_staircase {
  int count;
  snug_stair stairs[SNUG_STAIRS_MOST_COPIES + 1];
} snug_staircase;

/* Adds a stair whose x is no less, and whose y is no greater, than any so far. */
static inline void snug_staircase_add(snug_staircase *self, snug_stair stair) {
  snug_stair *last = self->count > 0 ? &self->stairs[self->count - 1] : NULL;
  if (last && last->y == stair.y) {
    last->x = stair.x;
  } else if (!last || last->x < stair.x) {
    self->stairs[self->count++] = stair;
  }
}

/* What is left without everything that lies both above and to the right of `corner`, which must lie
 * below and to the left of some stair. */
static inline void snug_staircase_cut(const snug_staircase *self, snug_stair corner,
                                      snug_staircase *rest) {
  int i = 0;
  rest->count = 0;
  while (self->stairs[i].x <= corner.x) {
    rest->stairs[rest->count++] = self->stairs[i++];
  }
  snug_staircase_add(rest, (snug_stair){corner.x, self->stairs[i].y});
  while (i < self->count && self->stairs[i].y > corner.y) {
    i++;
  }
  snug_staircase_add(rest, (snug_stair){self->stairs[i - 1].x, corner.y});
  while (i < self->count) {
    snug_staircase_add(rest, self->stairs[i++]);
  }
}

static inline int64_t snug_staircase_area(const snug_staircase *self) {
  int64_t area = 0, left = 0;
  for (int i = 0; i < self->count; i++) {
    area += (self->stairs[i].x - left) * self->stairs[i].y;
    left = self->stairs[i].x;
  }
  return area;
}

/* The mirror image in the diagonal. */
static inline void snug_staircase_mirror(const snug_staircase *self, snug_staircase *image) {
  image->count = self->count;
  for (int i = 0; i < self->count; i++) {
    image->stairs[self->count - 1 - i] = (snug_stair){self->stairs[i].y, self->stairs[i].x};
  }
}
