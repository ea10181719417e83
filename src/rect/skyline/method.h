/* The `skyline` method: rectangles in a strip, after Zhao et al. (2023). */
#pragma once

#include "base/run.h"
#include "search/order.h"

typedef struct snug_skyline_options {
  snug_order order;
  bool improve;
} snug_skyline_options;

/* The instance must be a strip without obstacles, and every item a rectangle. Returns false when
 * out of memory. */
bool snug_skyline_solve(snug_run *run, const snug_instance *instance, snug_skyline_options options,
                        snug_outcome *outcome);
