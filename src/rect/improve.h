/* Improvement by perturbing the sequence: Algorithm 2 of Zhao et al. (2023). */
#ifndef SNUG_RECT_IMPROVE_H
#define SNUG_RECT_IMPROVE_H

#include "rect/construct.h"

typedef struct snug_improvement {
  const snug_face_tables *tables;
  snug_face *sequence; /* the start, and afterwards the best found */
  int64_t height;      /* of `sequence`, before and after */
  int64_t least;       /* the height at which to stop */

  /* Only passed on, with reports. */
  double bound;
  snug_sketcher *sketch;
  const void *source;
} snug_improvement;

/* Searches until the least height is reached or the run stops. Returns false when out of memory. */
bool snug_improve(snug_run *run, snug_improvement *improvement);

#endif
