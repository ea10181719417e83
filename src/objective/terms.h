/* The parts of the terms' definitions, which the plain score and the scorer share. */
#pragma once

#include "objective/objective.h"

/* Two copies in one bin, and the distance between their centres. */
typedef struct snug_closest_pair {
  int32_t one, other; /* -1 when there is no such pair */
  double distance;
} snug_closest_pair;

/* The copies in one bin, taken together. */
typedef struct snug_load {
  double mass;
  snug_vec moment; /* the sum of their centres, each times its mass */
} snug_load;

double snug_net_length(const snug_net *net, const snug_copies *layout);

/* The load must have some mass. */
double snug_load_imbalance(const snug_term *term, const snug_copies *layout, int32_t bin,
                           snug_load load);

/* Makes `pair` that of `copy` and one of the first `count` members, if any such is closer. */
void snug_find_closer_pair(const snug_term *term, const snug_copies *layout, int32_t copy,
                           int32_t count, snug_closest_pair *pair);

snug_closest_pair snug_find_closest_pair(const snug_term *term, const snug_copies *layout);

/* The separation that a closest pair stands for. */
double snug_pair_separation(snug_closest_pair pair, const snug_copies *layout);

double snug_copy_displacement(const snug_term *term, const snug_copies *layout, int32_t copy);

/* A term's value before it is weighted, and its violation. */
snug_score snug_term_score(const snug_term *term, const snug_copies *layout);
