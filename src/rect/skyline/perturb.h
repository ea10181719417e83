/* Improvement by perturbing the sequence: Algorithm 2 of Zhao et al. (2023). */
#pragma once

#include "rect/skyline/construct.h"

typedef struct snug_improvement {
  const snug_size_tables *tables;
  snug_orientation *sequence; /* the start, and afterwards the best found */
  int64_t height;             /* of `sequence`, before and after */
  int64_t least;              /* the height at which to stop */

  /* Only passed on, with reports. */
  double bound;
  snug_layout_writer *write_layout;
  const void *source;
} snug_improvement;

/* Searches until the least height is reached or the run stops. Returns false when out of memory. */
bool snug_improve(snug_run *run, snug_improvement *improvement);
