/* Improvement by perturbing the sequence: Algorithm 2 of Zhao et al. (2023). */
#pragma once

#include "rect/skyline/construct.h"
#include "search/best.h"

/* A sequence, and the height of the layout that it constructs. */
typedef struct snug_skyline_solution {
  snug_orientation *sequence;
  int64_t height;
} snug_skyline_solution;

typedef struct snug_perturbation snug_perturbation;

/* Prepares, in the run's arena, to improve `solution` in place. The strip must be open at the top
 * and have no obstacles. Returns NULL when out of memory. */
snug_perturbation *snug_perturbation_make(snug_run *run, const snug_size_tables *tables,
                                          int64_t least_height, snug_skyline_solution *solution);

/* Runs one round of about this much work. Returns whether the solution became lower. */
bool snug_perturbation_advance(snug_perturbation *self, double work);

/* Improves `solution` in place, and records each improvement in `best`, until it reaches
 * `least_height` or the run stops. Returns false when out of memory. */
bool snug_skyline_improve(snug_best *best, const snug_size_tables *tables, int64_t least_height,
                          snug_skyline_solution *solution);
