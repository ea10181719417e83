/* A search for orders of a few large copies and many small ones. */
#pragma once

#include "rect/workspace.h"

/* How many copies are far larger than the mean; 0 unless they hold a good part of the area. */
uint32_t snug_count_large_copies(const snug_rect_instance *rects);

typedef struct snug_large_first {
  const snug_rect_workspace *workspace; /* its sequence must begin with the largest copies */
  uint32_t large_count;
  snug_rect_container container; /* for all the copies */
  int64_t large_height;          /* for the large ones */
  double most_work;              /* for the beam */
} snug_large_first;

/* Makes one attempt, and charges the searcher. `layout` holds every copy only if it succeeded.
 * Returns false when out of memory. */
bool snug_pack_large_first(const snug_large_first *task, snug_searcher *searcher,
                           snug_rect_layout *layout);
