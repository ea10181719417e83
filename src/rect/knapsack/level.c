#include "rect/knapsack/level.h"

/* Puts the join in the place of the top of a heap. */
static void replace_top(snug_join *heap, uint32_t count, snug_join join) {
  uint32_t at = 0;
  for (uint32_t child = 1; child < count; at = child, child = 2 * child + 1) {
    child += child + 1 < count && heap[child + 1].rank < heap[child].rank ? 1 : 0;
    if (heap[child].rank >= join.rank) {
      break;
    }
    heap[at] = heap[child];
  }
  heap[at] = join;
}

double snug_level_add(snug_level *self, snug_join join) {
  if (!snug_level_admits(self, join.rank)) {
    return join.bound;
  }
  if (self->count == self->room) {
    double bound = self->joins[0].bound;
    replace_top(self->joins, self->count, join);
    return bound;
  }
  uint32_t at = self->count++;
  for (; at > 0 && self->joins[(at - 1) / 2].rank > join.rank; at = (at - 1) / 2) {
    self->joins[at] = self->joins[(at - 1) / 2];
  }
  self->joins[at] = join;
  return -1;
}

void snug_level_sort(snug_level *self) {
  for (uint32_t count = self->count; count > 1; count--) {
    snug_join worst = self->joins[0];
    replace_top(self->joins, count - 1, self->joins[count - 1]);
    self->joins[count - 1] = worst;
  }
}
