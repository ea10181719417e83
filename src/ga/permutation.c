#include "ga/permutation.h"

#include <string.h>

static int place_below(snug_random *random, int limit) {
  return (int)snug_random_below(random, (uint32_t)limit);
}

static void swap(int64_t *order, int one, int other) {
  int64_t held = order[one];
  order[one] = order[other];
  order[other] = held;
}

static void insert(int64_t *order, int from, int to) {
  int64_t held = order[from];
  if (from < to) {
    memmove(order + from, order + from + 1, (size_t)(to - from) * sizeof *order);
  } else {
    memmove(order + to + 1, order + to, (size_t)(from - to) * sizeof *order);
  }
  order[to] = held;
}

void snug_permutation_draw(snug_random *random, int64_t *order, int count) {
  for (int i = 0; i < count; i++) {
    order[i] = i + 1;
    swap(order, i, place_below(random, i + 1));
  }
}

void snug_permutation_cross(snug_random *random, int64_t *child, const int64_t *second, int count,
                            bool *kept) {
  int one = place_below(random, count);
  int other = place_below(random, count);
  int start = one < other ? one : other, end = (one < other ? other : one) + 1;
  for (int i = start; i < end; i++) {
    kept[child[i] - 1] = true;
  }
  int place = 0;
  for (int i = 0; i < count; i++) {
    if (kept[second[i] - 1]) {
      kept[second[i] - 1] = false;
    } else {
      place = place == start ? end : place;
      child[place++] = second[i];
    }
  }
}

void snug_permutation_mutate(snug_random *random, int64_t *order, int count,
                             snug_permutation_move move, double chance) {
  if (count < 2) {
    return;
  }
  for (int from = 0; from < count; from++) {
    if (!snug_random_chance(random, chance)) {
      continue;
    }
    int to = (from + 1 + place_below(random, count - 1)) % count;
    if (move == SNUG_SWAP || (move == SNUG_SWAP_OR_INSERT && snug_random_bits(random) % 2)) {
      swap(order, from, to);
    } else {
      insert(order, from, to);
    }
  }
}
