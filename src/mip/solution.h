/* Reads the solvers' solution files. */
#pragma once

#include "mip/solver.h"

#include <stdio.h>

/* Each sets `optimal` and `infeasible`, and `values` to the zeroed array given when there is a
 * solution. Returns false when the file is not what the solver writes. */
bool snug_read_cbc_solution(FILE *file, const snug_mip *model, double *values,
                            snug_mip_answer *answer);
bool snug_read_glpk_solution(FILE *file, const snug_mip *model, double *values,
                             snug_mip_answer *answer);

/* The bound that CBC logs when it stops early, for the minimised objective; NaN when there is none.
 * It is lowered by one in its last printed digit, since it may have been rounded up. */
double snug_read_cbc_bound(FILE *log);
