/* The figures of a layout, recomputed from its shapes. */
#pragma once

#include "geom/instance.h"

typedef struct snug_totals {
  double area, value;
  snug_box box; /* round all placements; empty when there are none */
} snug_totals;

snug_totals snug_layout_totals(const snug_instance *instance, snug_layout layout);

/* The least distance between two clusters' convex hulls, or between a hull and the sides of the
 * first container if those count. Infinite when there is no such distance. Returns false when out
 * of memory. */
bool snug_layout_clearance(snug_allocator *allocator, const snug_instance *instance,
                           snug_layout layout, double *clearance);

enum { SNUG_REMEMBERED_ITEMS = 128 };

/* Finding a box takes a pass over the shape's pieces, so a loop over many copies keeps the latest:
 * for each of some items, one in each quarter turn. It starts zeroed. */
typedef struct snug_box_memory {
  struct snug_remembered {
    const snug_item *item;
    double angle;
    snug_box box;
  } slots[SNUG_REMEMBERED_ITEMS][4];
} snug_box_memory;

/* snug_shape_turned_box for a placement of `item`. */
snug_box snug_remembered_box(snug_box_memory *memory, const snug_item *item,
                             const snug_placement *placement);
