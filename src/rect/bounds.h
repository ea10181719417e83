/* Lower bounds on the height of a strip of rectangles. */
#ifndef SNUG_RECT_BOUNDS_H
#define SNUG_RECT_BOUNDS_H

#include "rect/kinds.h"

/* No layout of the kinds in a space this wide is lower, so a search can stop there. */
int64_t snug_least_height(const snug_kinds *set, int64_t width);

/* A true length that no layout of the instance beats, given `least` from snug_least_height. That
 * one speaks only for the kinds: sizes may have been rounded, other angles may be allowed, and
 * diagonal neighbours need less than a full gap along each axis. */
double snug_strip_bound(const snug_kinds *set, int64_t least);

/* Whether the rectangle fits a strip at some allowed angle, quarter turn or not. */
bool snug_fits_strip(const snug_instance *instance, const snug_item *item);

#endif
