/* The `guillotine` method: rectangles in boxes, with cuts that run from edge to edge. */
#pragma once

#include "base/run.h"
#include "geom/instance.h"

typedef enum snug_saw_task {
  SNUG_SAW_SEARCH,    /* for the goal */
  SNUG_SAW_MEND,      /* only make a valid layout of the start, and add what it lacks */
  SNUG_SAW_TIDY,      /* keep the start's cost, and look for a larger offcut and fewer cuts */
  SNUG_SAW_TIDY_LAST, /* the same in the last bin alone, so that repeated sheets stay alike */
} snug_saw_task;

/* `start` may be NULL, and may break any rule. Returns false when out of memory. */
bool snug_guillotine_solve(snug_run *run, const snug_instance *instance, snug_saw_task task,
                           const snug_layout *start, snug_outcome *outcome);
