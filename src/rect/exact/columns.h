/* What the exact test knows of a box before it searches, and its bound on wasted space. It works
 * along the box's longer side, which it calls x. */
#pragma once

#include "rect/exact/stacking.h"
#include "rect/normal_coordinates.h"
#include "rect/skyline/steps.h"

typedef struct snug_column_copy {
  uint32_t kind;
  bool repeats;          /* the copy before it is of the same kind */
  int orientation_count; /* how many fit the box */
  snug_size sizes[2];
  snug_orientation orientations[2];
  snug_coordinates coordinates; /* where its left side may lie */
  double area;
} snug_column_copy;

typedef struct snug_columns {
  snug_size box;
  bool transposed; /* x and y are swapped, here and in all sizes */
  bool too_large;
  int count;
  snug_column_copy copies[SNUG_MOST_PROVED]; /* the largest first */
  /* For copies i to j, and each room up to the box's height: the most of it that they can fill.
   * NULL when the table would be too large. */
  uint16_t *fillable;
} snug_columns;

/* Sets `too_large` rather than finish when there are too many copies or coordinates. */
bool snug_columns_build(snug_arena *arena, const snug_rect_instance *rects, snug_size box,
                        snug_columns *self);

/* Whether the copies from `first` on might still fit over columns that hold `loads`. */
bool snug_columns_have_room(const snug_columns *self, const snug_step *loads, int count, int first);
