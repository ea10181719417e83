/* Lower bounds for rectangles. Those in whole units speak for the kinds, and so for the instance
 * only when the kinds are equivalent. The loose ones always hold for the instance. */
#pragma once

#include "rect/instance.h"

/* No layout in the first container, at this width, is lower. Every kind must fit the width. */
int64_t snug_least_height(const snug_rect_instance *rects, int64_t width);

/* False when it is proved that the first container, cut to this size, cannot hold every copy. */
bool snug_box_may_hold(const snug_rect_instance *rects, snug_size box);

/* No fewer boxes of this size hold every copy. Every kind must fit one. */
double snug_least_boxes(const snug_rect_instance *rects, snug_size box);

/* The area of the items that fit, each grown all round by half the gap. So grown, they still do not
 * overlap, and they lie within the container shrunk by the margin and grown by half the gap. */
double snug_grown_area(const snug_rect_instance *rects);

/* For "strip", "square" or "area". */
double snug_loose_box_bound(const snug_rect_instance *rects);
