/* A way to fill one sheet for value. The search for large orders (src/orders) asks for sheets
 * through this alone, so it knows nothing of shapes or of the rules that a sheet keeps. It relies
 * on one thing: a sheet stays valid when copies are taken off it. */
#pragma once

#include "geom/instance.h"
#include "search/rounds.h"

typedef struct snug_sheet_request {
  int container;
  const double *values;  /* of one copy, by kind; positive wherever `demand` is */
  const int32_t *demand; /* the most copies, by kind */
  double work;           /* about how much to spend */
  uint64_t number;       /* counts this container's requests, so that methods can take turns */
} snug_sheet_request;

typedef struct snug_filler {
  const void *context;
  int kind_count;
  const int32_t *demand; /* by kind; 0 for one that fits nowhere */
  const double *areas;   /* by kind, in any one unit */
  double least_work;     /* that a request should allow */

  /* Sets the placements of an empty `sheet`, and charges the searcher. Each `item` is a kind, and
   * the position and angle are in the filler's own terms. Several searchers call it at once.
   * Returns false when out of memory. */
  bool (*fill)(const void *context, const snug_sheet_request *request, snug_searcher *searcher,
               snug_arena *arena, snug_layout *sheet);

  /* Turns a layout of such placements into one of the instance's items, in place. It is NULL if
   * they are that already. Returns false when out of memory. */
  bool (*name_items)(const void *context, snug_allocator *allocator, snug_layout *layout);
} snug_filler;
