/* The bottom-left rule over a skyline. */
#pragma once

#include "rect/skyline/construct.h"
#include "rect/skyline/steps.h"

/* Places the first `rects->copies` copies of the plan's sequence in turn, and skips those that find
 * no place. It reports only `placed` and `work`. `steps` has room for twice that many and two more.
 */
snug_built snug_place_bottom_left(const snug_rect_instance *rects, const snug_construction *plan,
                                  snug_step *steps);
