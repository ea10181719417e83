/* The `mip` method for the smallest square: the 0-1 models of Martello and Monaci (2015). */
#pragma once

#include "geom/instance.h"
#include "mip/solver.h"

/* The goal must be "square", without obstacles. Returns false when out of memory. */
bool snug_square_mip(snug_run *run, const snug_instance *instance, const snug_mip_request *request,
                     snug_outcome *outcome);
