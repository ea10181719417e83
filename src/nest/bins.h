/* Which bins a searcher uses, for the goal "bins". fill_and_bins.c puts the copies in them. */
#pragma once

#include "nest/searcher.h"

/* Adds an empty bin to the current layout. Its container is a random one, likely a large one, that
 * is in stock and costs less than `most_cost`. Returns false when there is none. */
bool snug_nest_add_bin(snug_nest_searcher *self, double most_cost);

/* Makes the current layout the best one with a cheaper set of bins. The bin that holds the least
 * for its cost goes, or perhaps two if containers differ, and their copies are left out. Empty bins
 * are then added while the set stays cheaper than the best's, and its area is not yet ample. Of
 * several such sets it takes the roomiest. */
void snug_nest_choose_cheaper_bins(snug_nest_searcher *self);

/* Removes the empty bins of the workspace's layout, and puts the emptiest of the rest last. The
 * workspace must be loaded again before the next move. */
void snug_nest_tidy_bins(snug_nest_searcher *self);
