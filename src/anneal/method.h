/* The method `anneal`: it moves the copies of a valid layout so that an objective's score falls. */
#pragma once

#include "objective/objective.h"

/* For every goal but "sparse". `start` must be valid, and the outcome's layout never ranks below
 * it. Returns false when out of memory. */
bool snug_anneal_solve(snug_run *run, const snug_instance *instance,
                       const snug_objective *objective, const snug_layout *start,
                       snug_outcome *outcome);
