/* Moves one part to the least bad place that sampling and descent find. */
#pragma once

#include "nest/table.h"

/* A part that is left out is brought in, and there must be a sheet. One that overlaps nothing
 * stays. Returns the weighted cost where it ends. */
double snug_move_part(snug_table *table, int part);
