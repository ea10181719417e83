/* Finishes a layout for "bins", so that its last bin leaves one large offcut. */
#pragma once

#include "offcut/place.h"

typedef struct snug_offcut_options {
  const snug_layout *start;
  const snug_offcut_nodes *nodes; /* by container; NULL if copies may lie anywhere */
  bool keeps_repeats;             /* a sheet that several bins share stays as it is */
} snug_offcut_options;

/* The outcome has the start's copies in the same bins or fewer. Returns false when out of memory.
 */
bool snug_offcut_solve(snug_run *run, const snug_instance *instance, snug_offcut_options options,
                       snug_outcome *outcome);
