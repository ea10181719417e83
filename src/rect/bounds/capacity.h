/* How much one box can hold, given that rows of copies seldom add up to its sides. Obstacles are
 * left out of account, which only weakens the bounds. */
#pragma once

#include "rect/instance.h"

/* Shrinks each side to the longest row of copies that fits it, where there are few enough sums to
 * list. The box still holds every layout that it held. Returns false when out of memory. */
bool snug_shrink_box(snug_allocator *allocator, const snug_rect_instance *rects, snug_size *box);

/* No more copies of the kind fit the box. */
double snug_most_in_box(const snug_rect_kind *kind, snug_size box);

/* For an instance of one kind: no more of the true items fit the first container, even where the
 * kinds are not equivalent because of a gap or an obstacle. Infinite when nothing is known. */
double snug_most_true_copies(const snug_rect_instance *rects);

/* Lowers `bound` to the most value that the first container's shrunk area holds, if copies may be
 * cut. It speaks for the kinds. Returns false when out of memory. */
bool snug_bound_value(snug_allocator *allocator, const snug_rect_instance *rects, double *bound);
