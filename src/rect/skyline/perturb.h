/* Improvement by perturbing the sequence: Algorithm 2 of Zhao et al. (2023). */
#pragma once

#include "rect/skyline/construct.h"
#include "search/best.h"

/* A sequence, and the height of the layout that it constructs. */
typedef struct snug_skyline_solution {
  snug_orientation *sequence;
  int64_t height;
} snug_skyline_solution;

/* Improves `solution` in place, and records each improvement in `best`, until it reaches
 * `least_height` or the run stops. Returns false when out of memory. */
bool snug_skyline_improve(snug_best *best, const snug_size_tables *tables, int64_t least_height,
                          snug_skyline_solution *solution);
