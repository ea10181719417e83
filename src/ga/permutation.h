/* The GA's operators on an order: a list that holds each of the numbers 1 to `count` once. */
#pragma once

#include "base/random.h"

/* How a mutation moves a number. */
typedef enum snug_permutation_move {
  SNUG_SWAP_OR_INSERT, /* one of the two, at random */
  SNUG_SWAP,           /* it changes places with another */
  SNUG_INSERT,         /* it goes to another place, and those between close up */
} snug_permutation_move;

/* Writes a random order. All are equally likely. */
void snug_permutation_draw(snug_random *random, int64_t *order, int count);

/* Order crossover. `child` holds the first parent. It keeps a random stretch of it in place, and
 * gets the other numbers, from left to right, in the order that `second` has them. `kept` is room
 * for `count` flags, all false before and after. */
void snug_permutation_cross(snug_random *random, int64_t *child, const int64_t *second, int count,
                            bool *kept);

/* Moves the number at each place with the given chance. */
void snug_permutation_mutate(snug_random *random, int64_t *order, int count,
                             snug_permutation_move move, double chance);
