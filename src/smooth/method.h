/* The `smooth` method: continuous optimisation of convex shapes, for every goal. */
#pragma once

#include "smooth/moves.h"

enum { SNUG_SMOOTH_WALKERS = 4, SNUG_MOST_BODIES = 20000 };

/* The work that each walker does between two looks at the others. */
#define SNUG_SMOOTH_ROUND 4e6

typedef struct snug_smooth_options {
  double starts;       /* the most fresh starts; may be infinite */
  snug_layout earlier; /* a layout to begin from; it may be empty */
} snug_smooth_options;

/* Each returns false when out of memory. */
bool snug_smooth_solve(snug_run *run, const snug_instance *instance, snug_smooth_options options,
                       snug_outcome *outcome);

/* For "strip", "square", "area" and "sparse", where every copy is placed. */
bool snug_smooth_arrange(snug_run *run, const snug_forms *forms, snug_smooth_options options,
                         snug_outcome *outcome);

/* For "fill" and "bins", where copies are added to a container while they fit. */
bool snug_smooth_load(snug_run *run, const snug_forms *forms, snug_smooth_options options,
                      snug_outcome *outcome);

/* For specs and benchmarks. At a random start, the gradient's largest error against central
 * differences as a share of its largest entry, and the seconds that one evaluation takes. */
bool snug_smooth_probe(snug_run *run, const snug_instance *instance, bool with_differences,
                       double *error, double *seconds);

/* Gives the model of walker `number` its thread, random stream and work for one round. */
void snug_model_begin_round(snug_model *self, uint64_t round, int number, int worker);

/* Puts every copy that is not a misfit in the state, cluster by cluster. */
void snug_list_bodies(snug_model *self, const snug_outcome *outcome);
