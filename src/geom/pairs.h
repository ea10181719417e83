/* Finds the boxes that lie near each other, in O(n log n) when each has few neighbours. */
#pragma once

#include "geom/box_tree.h"

/* Returns false to end the search. */
typedef bool snug_pair_visitor(void *context, const snug_entry *one, const snug_entry *other);

/* Visits, once, each pair of entries at most `reach` apart along both axes. Reorders the entries.
 * Returns false when out of memory. */
bool snug_visit_near_pairs(snug_allocator *allocator, snug_entry *entries, size_t count,
                           double reach, snug_pair_visitor *visit, void *context);
