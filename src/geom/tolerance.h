/* Every tolerance in the cores: first those that any code may use, and then each solver's own.
 * Tolerances on lengths are ratios, so that nothing depends on the unit of length. */
#pragma once

#include <float.h>

/* ---- Arithmetic ---- */

/* How far a double may lie from the number it stands for: 0.1 * 3 stands for 0.3. */
#define SNUG_REPRESENTATION (2 * DBL_EPSILON)

/* How far a sum of a few such doubles may stray. It is all that rectangles are forgiven. */
#define SNUG_ROUNDING (4 * SNUG_REPRESENTATION)

/* How far a sum of a hundred or so areas may stray by rounding. */
#define SNUG_AREA_ROUNDING (64 * SNUG_REPRESENTATION)

/* Two sums of many weights or costs that differ by this share are equal. */
#define SNUG_SAME_SUM 1e-9

/* Stands in for zero in a divisor or a logarithm, so that the result is a number. */
#define SNUG_TINY 1e-300

/* ---- Geometry ---- */

/* What other shapes are forgiven, as a share of the container's size. */
#define SNUG_CONTACT 1e-9

/* The precision of computed distances, as a share of the container's size. */
#define SNUG_PRECISION (SNUG_CONTACT / 1024)

/* The overlap that a search leaves when it means two shapes to touch, as a share of the container's
 * size. */
#define SNUG_TOUCH (SNUG_CONTACT / 20)

/* A point this near a line, as a share of the shape's size, lies on it. */
#define SNUG_STRAIGHT 1e-13

/* As shares of a shape's size: the least slack of its cover, and the least width that counts. */
#define SNUG_LEAST_SLACK (SNUG_TOUCH / 10)
#define SNUG_THINNEST 1e-6

/* Two edges this close, as a share of the sheet's size, lie on the same guillotine cut. It is well
 * above what rounding to whole units adds to a row of parts. */
#define SNUG_SAME_CUT (SNUG_CONTACT / 2)

/* Angles this close, in degrees, are the same. */
#define SNUG_SAME_ANGLE 1e-9

/* ---- Costs, bounds and ranks ---- */

/* Two values of items, or sums of a few, that differ by this share are equal. It is well below the
 * share for costs, so that a layout's value stays the same through many trades. */
#define SNUG_SAME_VALUE 1e-13

/* Two costs that differ by this share are equal. */
#define SNUG_SAME_COST SNUG_PRECISION

/* A cost within this share of its bound is optimal. Bounds err on the safe side by a few times the
 * precision. */
#define SNUG_AT_BOUND (8 * SNUG_PRECISION)

/* A bound from the prices of a relaxation is a long sum, so it is loosened by the first share. A
 * cost within the second share of it meets it. */
#define SNUG_DUAL_ROUNDING 1e-9
#define SNUG_AT_DUAL_BOUND (10 * SNUG_DUAL_ROUNDING)

/* Two items whose sort keys differ by this share have the same rank. */
#define SNUG_SAME_RANK 1e-9

/* ---- The grid and the outside solver ---- */

/* The overlap that circles on a grid may have, as a share of the container's size, and the share of
 * that to which their distances from obstacles are computed. */
#define SNUG_GRID_TOUCH (SNUG_CONTACT / 16)
#define SNUG_GRID_PRECISION (1.0 / 16)

/* How far an outside solver's solution may miss a row, a variable's range or a whole number. */
#define SNUG_MIP_FEASIBILITY 1e-4

/* How far an outside solver's bound may overshoot the whole number that it stands for. */
#define SNUG_MIP_BOUND_ERROR 1e-4

/* An outside solver may not tell apart two objectives that differ by less than this share. */
#define SNUG_MIP_RESOLUTION 1e-6

/* ---- The solver `smooth` ---- */

/* What `smooth` adds to every distance, as a share of a typical radius, so that the overlap that
 * its optimiser leaves is no real overlap. The second is for "fill" and "bins". */
#define SNUG_SMOOTH_PADDING 1e-7
#define SNUG_SMOOTH_FILL_PADDING 1e-6

/* The least gain in an open size that `smooth` looks for, as a share of a typical radius. */
#define SNUG_SMOOTH_LEAST_GAIN 1e-6

/* Its padding keeps `smooth` from reaching a bound, so it stops within this share of one. */
#define SNUG_SMOOTH_NEAR_BOUND 1e-5

/* The line between two curved shapes is found once the squared slope of their overlap, as the line
 * turns, is below this share of the overlap. */
#define SNUG_SMOOTH_FLAT 1e-11

/* ---- The solver `nest` ---- */

/* `nest` leaves overlaps of a touch, so a cost within this share of the bound is optimal for it. */
#define SNUG_NEST_AT_BOUND (SNUG_CONTACT / 2)

/* The depth that rounding to single precision may cause, as a share of two colliders' radii. */
#define SNUG_NEST_FLOAT_ERROR 2e-6

/* The share by which a set of bins must cost less before `nest` tries it. */
#define SNUG_NEST_CHEAPER 1e-9

/* A sprite's position, and a size, that is this share of a cell below a whole number is whole. */
#define SNUG_NEST_WHOLE_POSITION 1e-6
#define SNUG_NEST_WHOLE_SIZE 1e-9

/* In touches: the overlap at which settling ends, how far rectangles may then be pushed apart, and
 * how near two must be for a push to bring them together. */
#define SNUG_NEST_SETTLED 0.9
#define SNUG_NEST_PUSH_TOUCHES 6
#define SNUG_NEST_NEAR_TOUCHES 16

/* ---- The solver `offcut` ---- */

/* In touches: an edge shorter than this has too uncertain a direction to part two pieces. */
#define SNUG_OFFCUT_SHORTEST_EDGE 1e6

/* ---- The solver `lattice` ---- */

/* Two edges whose directions differ by less than this, in radians, make one side of a zone. */
#define SNUG_LATTICE_PARALLEL 1e-11

/* Rectangles are forgiven no overlap, so they are padded by this share of the largest item. */
#define SNUG_LATTICE_RECT_PADDING 1e-8

/* ---- The solver `jigsaw` ---- */

/* Two edges whose directions differ by less than this, in radians, are parallel. */
#define SNUG_JIGSAW_PARALLEL 1e-9

/* Outlines are hashed in steps of this share of the container's size. */
#define SNUG_JIGSAW_HASH_STEP 0x1p-30
