/* The two ways to set copies in rows across a disc. Both take the copies by falling height: the
 * tallest make the middle row, and the others follow above and below it in turn. */
#pragma once

#include "base/sort.h"
#include "search/layout.h"

/* An item at the angle that makes its box small and flat. */
typedef struct snug_rows_item {
  double angle;
  snug_box box;
} snug_rows_item;

typedef struct snug_rows {
  const snug_instance *instance;
  snug_rows_item *items;
  snug_keyed *by_height;
  snug_vec offset; /* of staggered rows from the disc's centre, in the largest diameter */
} snug_rows;

/* Returns whether all copies fit a disc of this radius with no margin. They are added to the
 * layout, unless that is NULL. */
typedef bool snug_rows_filler(const snug_rows *self, double radius, snug_layout *layout);

/* Rows of bounding boxes. Each is as long as the disc allows at its outer edge. */
snug_rows_filler snug_rows_of_boxes;

/* For circles only. A row sinks into the hollows of the last while their sizes are alike. */
snug_rows_filler snug_rows_staggered;
