/* Turns a workspace's layout, which has no overlap, into one that the verifier accepts. */
#pragma once

#include "nest/workspace.h"

/* Writes the placements. Sprites move to whole numbers, and upright rectangles, which may not
 * overlap by even a touch, are pushed apart. Returns false when that fails, or, with
 * `*out_of_memory` set, for want of memory. */
bool snug_nest_export(snug_nest_workspace *space, snug_layout *exported, bool *out_of_memory);

/* Sets the layout's size to the least that holds the copies. */
void snug_nest_fit_size(snug_nest_workspace *space);

/* Rounds to the seventh digit of `scale`. */
double snug_round_length(double length, double scale);
