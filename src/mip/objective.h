/* A model's objective in the size that solvers expect, and how far their bounds on it hold. */
#pragma once

#include "mip/model.h"

/* Writes costs for the solver, and returns the power of two by which they were multiplied. A bound
 * for these costs, scaled back, holds for the model's own. */
int snug_mip_scale_costs(const snug_mip *model, double *costs);

/* The bound that follows when a solver calls `values` optimal. */
double snug_mip_optimum_bound(const snug_mip *model, const double *values);

/* A solver's bound, held against a known solution, which may be NULL. It is moved to that
 * solution's objective if it misses only by rounding, and is NaN if the solution refutes it. */
double snug_mip_checked_bound(const snug_mip *model, double bound, const double *values);
