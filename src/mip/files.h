/* A model as files. Column i is named Ci and row i Ri, both from 0. */
#pragma once

#include "base/run.h"
#include "mip/model.h"

typedef enum snug_mip_format {
  SNUG_FORMAT_MPS, /* fixed and free readers both take it; it always minimises, so a maximum is
                      negated */
  SNUG_FORMAT_LP,
  SNUG_FORMAT_START, /* the starting solution, as CBC reads it */
} snug_mip_format;

/* Returns 0, or the errno value of the failure. If the run stops, the file is left unfinished. */
int snug_mip_write(snug_run *run, const snug_mip *model, snug_mip_format format, const char *path);
