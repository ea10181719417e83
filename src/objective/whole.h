/* A term that scores a layout of a remainder by an objective of the whole problem, with its fixed
 * copies. See search/fixed.h. */
#pragma once

#include "objective/objective.h"
#include "search/fixed.h"

/* `objective` and `whole` must outlast the term, which only one searcher may use. Returns false
 * when out of memory. */
bool snug_whole_term(snug_arena *arena, const snug_instance *whole, snug_fixed fixed,
                     const snug_objective *objective, snug_term *term);
