/* Dual feasible functions: they rescale lengths so that any row that fitted a capacity still does,
 * while awkward lengths grow. Areas after rescaling give bounds. */
#pragma once

#include "rect/instance.h"

enum { SNUG_MOST_DUALS = 48 };

typedef struct snug_dual {
  enum { SNUG_DUAL_CUT, SNUG_DUAL_PARTS, SNUG_DUAL_COUNT } family;
  int64_t parameter, capacity;
} snug_dual;

/* The share of the capacity that a length, which must fit it, takes after rescaling. */
double snug_dual_share(snug_dual dual, int64_t length);

/* Up to `most` functions that suit the kinds' lengths along x (0) or y (1). The first changes
 * nothing. Returns how many. */
int snug_list_duals(const snug_rect_instance *rects, int axis, int64_t capacity, int most,
                    snug_dual *duals);
