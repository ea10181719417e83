/* A search for a perfect packing, which joins copies into ever larger blocks. */
#pragma once

#include "rect/workspace.h"
#include "search/rounds.h"

/* It starts with `rects` and `box` set and the rest zeroed, and is set up at its first turn. */
typedef struct snug_assembly {
  const snug_rect_instance *rects;
  snug_size box;
  snug_rounds rounds;
  double work_each; /* for a searcher, in the round that is running */
  double work_done; /* in all rounds */
} snug_assembly;

/* Its base weight among the searches that take turns. It is 0, and the search must not be advanced,
 * unless the copies are few, share few sides, and have exactly the area of a box without obstacles.
 */
double snug_assembly_weight(const snug_rect_instance *rects, snug_size box);

/* Spends about `work`, or none once it has given up. `layout` is left empty unless it fills the
 * box. Returns false when out of memory. */
bool snug_assembly_advance(snug_assembly *self, snug_run *run, double work,
                           snug_rect_layout *layout);
