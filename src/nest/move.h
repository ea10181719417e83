/* Moves one copy to the least bad place that sampling and descent find. */
#pragma once

#include "nest/workspace.h"

/* A copy that is left out is inserted, for which there must be a bin. One that overlaps nothing
 * stays where it is. */
void snug_move_copy(snug_nest_workspace *space, int copy);

/* The same for a placed copy in a tight layout. It may also change places with another copy. */
void snug_move_or_exchange(snug_nest_workspace *space, int copy);
