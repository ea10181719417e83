/* The goals that leave the container's size open, "strip", "square" and "area", in whole units:
 * what a box costs, which boxes would be better, and which are ruled out. */
#pragma once

#include "rect/instance.h"

/* The true size of the container round an extent. */
snug_vec snug_box_true_size(const snug_rect_instance *rects, snug_size extent);

/* The objective of a layout with this extent. It is infinite beyond the container's limits. */
double snug_box_cost(const snug_rect_instance *rects, snug_size extent);

/* The greatest height that, with this width, costs less than `cost`; 0 when there is none. */
int64_t snug_height_below_cost(const snug_rect_instance *rects, int64_t width, double cost);

/* The widths that are worth trying are `first`, `first` + `step` and so on up to `last`. */
typedef struct snug_widths {
  int64_t first, last, step;
} snug_widths;

snug_widths snug_useful_widths(const snug_rect_instance *rects);

/* The widest width that costs the same as this one: a power of two, where that is asked for. */
int64_t snug_widen_at_same_cost(const snug_rect_instance *rects, int64_t width);

/* Under "area" with powers of two: whether the box round `one` has the shorter longest side. */
bool snug_is_squarer(const snug_rect_instance *rects, snug_size one, snug_size other);

/* Under "area" with powers of two: the next squarer box with the same cost as this extent. Its
 * height is 0 if there is none, or if the limits or the bounds rule it out. */
snug_size snug_squarer_box(const snug_rect_instance *rects, snug_size extent);

/* The least cost that the bounds allow the kinds. */
double snug_least_box_cost(const snug_rect_instance *rects);

/* A bound for the instance itself, given a bound for the kinds. */
double snug_true_box_bound(const snug_rect_instance *rects, double kinds_bound);

/* The true length of an open side, rounded up to a power of two where that is asked for. */
double snug_box_side(const snug_rect_instance *rects, int64_t extent);
