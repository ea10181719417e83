/* A complete search for the y's of boxes whose x's are fixed. The boxes' sides cut the width into
 * columns, and the state is each column's height so far. The search takes the lowest level stretch
 * of columns, and decides which box is the leftmost to stand on it, if any. What it skips is waste.
 * A column's slack is the ceiling less all its boxes and its waste, and is never negative. */
#include "rect/exact/stacking.h"

#include "rect/exact/tuning.h"

#include <string.h>

enum { MOST_COLUMNS = 2 * SNUG_MOST_PROVED };

typedef struct stacker {
  snug_exact_budget *budget;
  snug_column_box *boxes;
  int count, columns, nodes;
  int first[SNUG_MOST_PROVED], end[SNUG_MOST_PROVED]; /* each box's columns */
  uint64_t twin[SNUG_MOST_PROVED]; /* the bit of an equal box, which must go first */
  int64_t height[MOST_COLUMNS];
  int64_t slack[MOST_COLUMNS]; /* what each column may still waste */
} stacker;

static int column_at(const int64_t *edges, int count, int64_t x) {
  int column = 0;
  while (column < count && edges[column] < x) {
    column++;
  }
  return column;
}

static void cut_columns(stacker *self, int64_t ceiling) {
  int64_t edges[MOST_COLUMNS];
  int count = 0;
  for (int i = 0; i < 2 * self->count; i++) {
    snug_column_box box = self->boxes[i / 2];
    int64_t x = i % 2 == 0 ? box.x : box.x + box.size.width;
    int at = column_at(edges, count, x);
    if (at == count || edges[at] != x) {
      memmove(edges + at + 1, edges + at, (size_t)(count - at) * sizeof *edges);
      count++;
      edges[at] = x;
    }
  }
  self->columns = count - 1;
  for (int column = 0; column < self->columns; column++) {
    self->height[column] = 0;
    self->slack[column] = ceiling;
  }
  for (int i = 0; i < self->count; i++) {
    const snug_column_box *box = &self->boxes[i];
    self->first[i] = column_at(edges, count, box->x);
    self->end[i] = column_at(edges, count, box->x + box->size.width);
    for (int column = self->first[i]; column < self->end[i]; column++) {
      self->slack[column] -= box->size.height;
    }
    bool repeats = i > 0 && box[-1].x == box->x && box[-1].size.width == box->size.width &&
                   box[-1].size.height == box->size.height;
    self->twin[i] = repeats ? UINT64_C(1) << (i - 1) : 0;
  }
}

/* Raises columns, with waste or with a box. Returns whether they can bear it. */
static bool raise_columns(stacker *self, int first, int end, int64_t rise, bool wasted) {
  bool bearable = true;
  for (int column = first; column < end; column++) {
    self->height[column] += rise;
    self->slack[column] -= wasted ? rise : 0;
    bearable &= self->slack[column] >= 0;
  }
  return bearable;
}

/* `unplaced` has a bit for each box that is still to be stacked. */
static snug_verdict stack_rest(stacker *self, uint64_t unplaced) {
  snug_exact_budget *budget = self->budget;
  budget->work += snug_exact_work(SNUG_EXACT_NODE_WORK, self->count);
  if (unplaced == 0) {
    return SNUG_FITS;
  }
  self->nodes++;
  bool polls = self->nodes % SNUG_EXACT_NODES_PER_POLL == 0;
  if (budget->work > budget->work_limit ||
      (polls && !snug_run_continues(budget->run, budget->worker))) {
    return SNUG_UNDECIDED;
  }
  int first = 0;
  for (int column = 1; column < self->columns; column++) {
    first = self->height[column] < self->height[first] ? column : first;
  }
  int64_t y = self->height[first];
  int end = first + 1;
  while (end < self->columns && self->height[end] == y) {
    end++;
  }
  int64_t left_side = first > 0 ? self->height[first - 1] - y : SNUG_UNBOUNDED;
  snug_verdict verdict = SNUG_REFUTED;
  /* The loop visits the set bits, lowest first. */
  for (uint64_t bits = unplaced; bits && verdict == SNUG_REFUTED; bits &= bits - 1) {
    int i = __builtin_ctzll(bits);
    if (self->first[i] >= first && self->end[i] <= end && !(unplaced & self->twin[i])) {
      int64_t height = self->boxes[i].size.height, skipped = snug_lesser(left_side, height);
      self->boxes[i].y = y;
      raise_columns(self, self->first[i], self->end[i], height, false);
      if (raise_columns(self, first, self->first[i], skipped, true)) {
        verdict = stack_rest(self, unplaced & ~(UINT64_C(1) << i));
      }
      raise_columns(self, first, self->first[i], -skipped, true);
      raise_columns(self, self->first[i], self->end[i], -height, false);
    }
  }
  /* If no box stands on the stretch, it is waste up to its lower side. */
  int64_t rise =
      snug_lesser(left_side, end < self->columns ? self->height[end] - y : SNUG_UNBOUNDED);
  if (verdict == SNUG_REFUTED && rise < SNUG_UNBOUNDED) {
    verdict =
        raise_columns(self, first, end, rise, true) ? stack_rest(self, unplaced) : SNUG_REFUTED;
    raise_columns(self, first, end, -rise, true);
  }
  return verdict;
}

snug_verdict snug_stack_boxes(snug_exact_budget *budget, snug_column_box *boxes, int count,
                              int64_t ceiling) {
  stacker self = {.budget = budget, .boxes = boxes, .count = count};
  cut_columns(&self, ceiling);
  budget->work += snug_exact_work(SNUG_EXACT_STACK_WORK, count * count);
  return stack_rest(&self, count < 64 ? (UINT64_C(1) << count) - 1 : UINT64_MAX);
}
