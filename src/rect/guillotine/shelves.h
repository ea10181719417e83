/* The first layout: shelves, which two stages of cuts free, in O(n log n). */
#pragma once

#include "base/run.h"
#include "base/sort.h"
#include "rect/guillotine/cut_layout.h"

typedef struct snug_shelves {
  const snug_rect_instance *rects;
  snug_saw_rule rule;
  int axis;           /* along which the shelves follow each other */
  snug_keyed *sorted; /* orientations, by their size along that axis, the greatest first */
  uint32_t count, leaves;
  uint32_t *places;   /* by orientation: where it is in `sorted` */
  int64_t *narrowest; /* a binary tree over `sorted`: the least width that has copies left */
  uint32_t *supply;   /* by kind; the caller sets it before each layout */
  double work;        /* the owner collects it */
} snug_shelves;

/* Returns false when out of memory. */
bool snug_shelves_init(snug_arena *arena, const snug_rect_instance *rects, int axis,
                       snug_shelves *self);

/* Empties the layout, and takes note of the supply. */
void snug_shelves_begin(snug_shelves *self, snug_cut_layout *layout);

/* Fills a new bin, of which only `room` may be used. Returns false, and adds no bin, if nothing
 * fits. */
bool snug_shelves_fill(snug_shelves *self, snug_run *run, int container, snug_size room,
                       snug_cut_layout *layout);
