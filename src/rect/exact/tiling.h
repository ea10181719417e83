/* The exact test for a box with no area to spare. Some copy must then fill the corner of every
 * valley, so trying each in the narrowest valley is a complete search, and far quicker than fixing
 * x's first.
 */
#pragma once

#include "rect/exact/searcher.h"

/* One move of the searcher's depth-first search. */
void snug_tiling_step(const snug_columns *columns, snug_exact_searcher *searcher,
                      snug_exact_budget *budget);
