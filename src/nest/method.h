/* `nest`: overlap minimisation for any shapes, for every goal but "sparse". See
 * docs/methods/nest.md. */
#pragma once

#include "base/run.h"
#include "geom/instance.h"

typedef struct snug_nest_options {
  /* It must be valid but may be incomplete, or NULL. For an open size it must state that size. */
  const snug_layout *start;
  bool
      resumes; /* the start may be the end of an earlier search, and so too tight for rough steps */
} snug_nest_options;

/* Improves on the start. Returns false when out of memory. */
bool snug_nest_solve(snug_run *run, const snug_instance *instance, snug_nest_options options,
                     snug_outcome *outcome);
