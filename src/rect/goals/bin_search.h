/* A local search for cheaper bins. It gives up a bin, which leaves copies loose, and then repacks a
 * few bins at a time for the greatest weight. A copy that stays loose grows heavier, so the awkward
 * ones find their way in and push out easier ones. */
#pragma once

#include "rect/goals/bin_lists.h"

typedef struct snug_bin_walker {
  snug_binning state;
  double *weights;    /* by kind, as a factor of the area */
  int last_container; /* of the bin that was given up, or -1 */
  double last_area;   /* of what it held */
  double growth;      /* of a loose copy's weight, at each move */
  double stalled;
  /* Complete when `has_find`: cheaper than the layout that the walk began from, or as cheap with
   * an emptier last bin. */
  snug_binning find;
  bool has_find, is_cheaper, out_of_memory;
  double work;
} snug_bin_walker;

bool snug_bin_walker_init(snug_arena *arena, const snug_rect_instance *rects,
                          snug_bin_walker *self);

/* Starts from a layout, which may have loose copies. With `polish` it only seeks an emptier last
 * bin. */
void snug_bin_walker_start(snug_bin_walker *self, const snug_binning *from, bool polish,
                           snug_random *random);

/* Walks until `work` passes the limit or a cheaper layout is found. */
void snug_bin_walk(snug_bin_walker *self, snug_run *run, int worker, double work_limit,
                   snug_random *random);

/* A whole walk for one box: starts from what of a complete layout lies inside `space`, and tries to
 * fit the rest. Sets `spots` only on success. Returns false when out of memory. */
bool snug_squeeze(const snug_repacking *job, const snug_rect_layout *from, snug_rect_layout *spots,
                  double *spent);
