/* Looks at every place in a part of a bin at once, on a coarse grid, for those where a copy would
 * overlap least. They are only suggestions, which the caller then measures properly. */
#pragma once

#include "nest/workspace.h"

/* Where to look: round a point of a bin, for about `travel` cells along each axis. */
typedef struct snug_scan_area {
  int bin;
  snug_vec middle;
  int travel; /* at most NEST_FAR_TRAVEL */
} snug_scan_area;

typedef struct snug_suggestion {
  snug_nest_placement placement;
  double crowding; /* the weighted share of the copy that others cover there */
} snug_suggestion;

static inline bool snug_can_scan(const snug_nest_instance *nest, const snug_nest_kind *kind) {
  return nest->has_shadows && kind->scale != SNUG_NO_SCALE;
}

/* Writes the best place at each of `count` angles, other than where the copy lies now, and returns
 * how many it wrote. `count` is at most NEST_SCANNED_ANGLES. */
int snug_nest_scan(snug_nest_workspace *space, int copy, snug_scan_area area, const double *angles,
                   int count, snug_suggestion *found);
