/* A filler for any shapes, made of solvers for the goal "fill". Each item is a kind. */
#pragma once

#include "search/filler.h"

typedef struct snug_fill_stage {
  /* `start` is the best sheet of the earlier stages, or NULL. Returns false when out of memory. */
  bool (*solve)(snug_run *run, const snug_instance *instance, const snug_layout *start,
                snug_outcome *outcome);
  double share; /* of the work that is left for the sheet */
} snug_fill_stage;

/* `outcome` lists the misfits, `stages` ends in one without a solver, and `work` is for one sheet.
 * Returns false when out of memory. */
bool snug_any_shape_filler(snug_arena *arena, const snug_instance *instance,
                           const snug_outcome *outcome, const snug_fill_stage *stages, double work,
                           snug_filler *filler);
