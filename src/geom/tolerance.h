/* Every tolerance in the cores. Each is a ratio, so that nothing depends on the unit of length. */
#pragma once

#include <float.h>

/* How far a double may lie from the number it stands for: 0.1 * 3 stands for 0.3. */
#define SNUG_REPRESENTATION (2 * DBL_EPSILON)

/* How far a sum of a few such doubles may stray. It is all that rectangles are forgiven. */
#define SNUG_ROUNDING (4 * SNUG_REPRESENTATION)

/* What other shapes are forgiven, as a share of the container's size. */
#define SNUG_CONTACT 1e-9

/* The precision of computed distances, as a share of the container's size. */
#define SNUG_PRECISION (SNUG_CONTACT / 1024)

/* A point this near a line, as a share of the shape's size, lies on it. */
#define SNUG_STRAIGHT 1e-13

/* The overlap that a search leaves when it means two shapes to touch, as a share of the container's
 * size. */
#define SNUG_TOUCH (SNUG_CONTACT / 20)

/* Two costs that differ by this share are equal. */
#define SNUG_SAME_COST SNUG_PRECISION

/* A cost within this share of its bound is optimal. Bounds err on the safe side by a few times the
 * precision. */
#define SNUG_AT_BOUND (8 * SNUG_PRECISION)

/* Angles this close, in degrees, are the same. */
#define SNUG_SAME_ANGLE 1e-9

/* How far a sum of a hundred or so areas may stray by rounding. */
#define SNUG_AREA_ROUNDING (64 * SNUG_REPRESENTATION)

/* How far, in whole units, an outside solver's bound may overshoot the whole number it stands for.
 */
#define SNUG_MIP_BOUND_ERROR 1e-4

/* Two items whose sort keys differ by this share have the same rank. */
#define SNUG_SAME_RANK 1e-9
