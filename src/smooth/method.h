/* The `smooth` method: continuous optimisation of convex shapes, for every goal. */
#pragma once

#include "base/run.h"
#include "geom/instance.h"

typedef struct snug_smooth_options {
  double starts;     /* the most starts of all searchers together; may be infinite */
  snug_layout start; /* a layout to go on from; it may be empty */
  /* The start is the user's, so more of the search goes on from it, and for every goal. For
   * "sparse" it need not be valid. */
  bool resumes;
} snug_smooth_options;

/* Each returns false when out of memory. */
bool snug_smooth_solve(snug_run *run, const snug_instance *instance, snug_smooth_options options,
                       snug_outcome *outcome);

/* For specs and benchmarks. At a random start, it finds the seconds that one evaluation of the
 * energy takes. `with_differences`, it also finds the gradient's largest error against central
 * differences, as a share of its largest entry. For circles of several sizes the error also covers
 * their quick energy against the plain one. */
bool snug_smooth_probe(snug_run *run, const snug_instance *instance, bool with_differences,
                       double *error, double *seconds);
