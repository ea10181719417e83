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
