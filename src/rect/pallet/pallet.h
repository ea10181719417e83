/* The pallet loading problem: the most copies of one rectangle, which may turn, in an empty box. */
#pragma once

#include "rect/workspace.h"

/* Adds up to `most` copies to the layout, and charges the run. It adds none unless the instance has
 * one kind and one container, and the search is small enough for the budget. Returns false when out
 * of memory. */
bool snug_pack_pallet(snug_run *run, const snug_rect_instance *rects, uint32_t most,
                      snug_rect_layout *layout);
