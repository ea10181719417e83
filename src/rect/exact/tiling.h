/* The exact test for a box with no area to spare. Some item must then fill the corner of every gap,
 * so trying each in the narrowest gap is a complete search, and far quicker than fixing x's first.
 */
#pragma once

#include "rect/exact/searcher.h"

/* One move of the lane's depth-first search. */
void snug_tiling_step(const snug_columns *columns, snug_exact_searcher *lane,
                      snug_stacking *budget);
