/* One searcher's local search for cheaper bins, which also squeezes a layout into a smaller box.
 * These functions charge the searcher, and set its `out_of_memory`. */
#pragma once

#include "rect/goals/bin_lists.h"

typedef struct snug_bin_search {
  snug_bin_lists current;
  double *weights;    /* by kind, for each unit of area */
  double growth;      /* of a missing copy's weight, at each move */
  int last_container; /* of the one bin that was given up, or -1 */
  double last_area;   /* the least that this bin has had to hold */
  double moves;       /* since the start; infinite when no move is possible */
  /* A complete layout, when `has_found`. It is cheaper than the start if `is_cheaper`, and
   * otherwise has an emptier last bin. */
  snug_bin_lists found;
  bool has_found, is_cheaper;
} snug_bin_search;

/* Returns false when out of memory. */
bool snug_bin_search_init(snug_arena *arena, const snug_rect_instance *rects,
                          snug_bin_search *self);

/* Starts from a layout, in which copies may be missing. With `only_last_bin` the search seeks only
 * an emptier last bin. */
void snug_bin_search_start(snug_bin_search *self, snug_searcher *searcher,
                           const snug_bin_lists *start, bool only_last_bin);

/* Makes moves until the searcher's work passes the limit, or no copy is missing. */
void snug_bin_search_run(snug_bin_search *self, snug_searcher *searcher, double work_limit);

/* A whole search with one bin: it keeps what of a complete start lies in the container, and spends
 * about `work` on fitting the rest. Returns whether it did, and only then writes `layout`. */
bool snug_squeeze(const snug_rect_instance *rects, snug_rect_container container,
                  const snug_rect_layout *start, snug_searcher *searcher, double work,
                  snug_rect_layout *layout);
