/* Makes a valid layout of one that was made for an earlier form of the problem. */
#pragma once

#include "base/run.h"
#include "geom/instance.h"

typedef struct snug_mend_options {
  /* It holds no item more often than its count, nor any container more often than its stock. Its
   * copies may break any other rule, or be left out. Its size is NaN, or one that the goal allows.
   */
  const snug_layout *start;
  const bool *changed; /* by item: it is not what it was, so it yields to those that are */
} snug_mend_options;

/* The outcome has the start's copies in their order, and then the new ones. Those for which no
 * place was found are not in it. Returns false when out of memory. */
bool snug_mend_solve(snug_run *run, const snug_instance *instance, snug_mend_options options,
                     snug_outcome *outcome);
