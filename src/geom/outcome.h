/* Copies of outcomes. */
#ifndef SNUG_GEOM_OUTCOME_H
#define SNUG_GEOM_OUTCOME_H

#include "base/arena.h"
#include "geom/instance.h"

/* The sketcher for a search that keeps its best as a snug_outcome, which is then the source. */
bool snug_sketch_outcome(const void *source, snug_arena *arena, snug_outcome *outcome);

#endif
