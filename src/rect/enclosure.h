/* The goals that leave the container's size open, "strip", "square" and "area", in whole units:
 * what a box costs, which boxes would be better, and which are ruled out. */
#ifndef SNUG_RECT_ENCLOSURE_H
#define SNUG_RECT_ENCLOSURE_H

#include "rect/kinds.h"

/* The true size of the container round an extent. */
snug_vec snug_enclosure_size(const snug_kinds *set, snug_size extent);

/* The objective; infinite beyond the container's limits. */
double snug_enclosure_cost(const snug_kinds *set, snug_size extent);

/* The greatest height that, with this width, costs less than `cost`; 0 when there is none. */
int64_t snug_enclosure_height(const snug_kinds *set, int64_t width, double cost);

/* The widths that are worth trying are `first`, `first` + `step` and so on up to `last`. */
typedef struct snug_widths {
  int64_t first, last, step;
} snug_widths;

snug_widths snug_enclosure_widths(const snug_kinds *set);

/* The widest width that costs the same as this one: a power of two, where that is asked for. */
int64_t snug_enclosure_widen(const snug_kinds *set, int64_t width);

/* The least cost that the bounds allow the kinds. */
double snug_enclosure_floor(const snug_kinds *set);

/* A bound for the instance itself, given such a floor. */
double snug_enclosure_bound(const snug_kinds *set, double floor);

#endif
