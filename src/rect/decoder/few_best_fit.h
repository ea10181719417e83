/* The best fit of rect/skyline/construct.h without its index, which few copies do not repay. */
#pragma once

#include "rect/skyline/construct.h"

/* Whether there are few enough copies, in a container with an open top and no obstacles. */
bool snug_suits_few_best_fit(const snug_rect_instance *rects, const snug_rect_container *container);

/* Makes the placements that snug_construct would. It reports only `placed` and `work`. */
snug_built snug_place_few_best_fit(const snug_rect_instance *rects, const snug_construction *plan,
                                   snug_skyline *skyline);
