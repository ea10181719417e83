/* The most value that each piece of the sheet holds if no kind ever runs out. */
#pragma once

#include "rect/knapsack/sheet.h"
#include "rect/normal_coordinates.h"

typedef struct snug_table_side {
  snug_coordinates sums;
  uint16_t *rests;  /* at i * count + j, for j <= i: the last sum within sum i less sum j */
  uint16_t *lookup; /* the last sum within each multiple of 2 to the `shift` */
  int shift;
} snug_table_side;

/* A layer has a cell for each pair of sums, at x * (the count along y) + y. */
typedef struct snug_cut_table {
  snug_table_side sides[2];
  size_t cells;
  double work;     /* that building it takes; infinite if it is too large */
  double *layers;  /* one for any number of stages, or else one for each stage and axis */
  double *outside; /* the most that fits around a block of each size; NULL until all is built */
  double bound;    /* for the whole sheet */
} snug_cut_table;

/* Sets the sums and `work`. This and the next return false when out of memory. */
bool snug_cut_table_plan(snug_arena *arena, const snug_knapsack *sheet, snug_cut_table *self);

/* It stays unbuilt if the run stops. */
bool snug_cut_table_build(snug_arena *arena, snug_knapsack *sheet, snug_cut_table *self);

/* Writes the table's best layout without the copies that exceed `left`, which it counts down.
 * Returns how many it placed. */
uint32_t snug_cut_table_lay(const snug_cut_table *self, const snug_knapsack *sheet, int32_t *left,
                            snug_rect_placement *placements);

static inline size_t snug_last_sum_within(const snug_table_side *side, int64_t length) {
  size_t index = side->lookup[length >> side->shift];
  while (index + 1 < side->sums.count && side->sums.values[index + 1] <= length) {
    index++;
  }
  return index;
}

static inline double snug_cut_table_outside(const snug_cut_table *self, snug_size block) {
  return self
      ->outside[snug_last_sum_within(&self->sides[0], block.width) * self->sides[1].sums.count +
                snug_last_sum_within(&self->sides[1], block.height)];
}
