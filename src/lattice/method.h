/* The solver `lattice`: regular lattices for many copies of a few kinds. See
 * docs/methods/lattice.md. */
#pragma once

#include "base/run.h"
#include "geom/instance.h"

/* Returns false when out of memory. */
bool snug_lattice_solve(snug_run *run, const snug_instance *instance, snug_outcome *outcome);
