/* Hands a model to an outside solver, or only writes it to a file. */
#pragma once

#include "mip/files.h"

typedef struct snug_mip_request {
  enum { SNUG_CBC, SNUG_GLPK } solver;
  const char *export_path; /* when set, the model is written there and not solved */
  snug_mip_format export_format;
} snug_mip_request;

typedef struct snug_mip_answer {
  const char *failure;  /* what went wrong, to follow the method's name; or NULL */
  const double *values; /* a solution that the model allows, or NULL */
  bool optimal, infeasible;
  double bound; /* on the objective; NaN when the solver gave none */
} snug_mip_answer;

/* Works in a private temporary folder, which it removes. The answer lives in the run's arena.
 * Returns false when out of memory. */
bool snug_mip_submit(snug_run *run, const snug_mip *model, const snug_mip_request *request,
                     snug_mip_answer *answer);
