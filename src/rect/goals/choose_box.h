/* Which box to try next, for "strip", "square" and "area". */
#pragma once

#include "rect/box_cost.h"
#include "rect/goals/tuning.h"
#include "search/best.h"

typedef struct snug_box_chooser {
  const snug_rect_instance *rects;
  snug_widths widths;
  const snug_best *best;
  snug_size extent; /* of the best layout */
  /* The bound in whole units, with each copy grown by the gap. The instance's own may be lower. */
  double kinds_bound;
  /* The most that a target lies below the best cost, as a share of the distance to that bound. */
  double stride;
} snug_box_chooser;

/* The width for the construction with this number, among those that make the first layout. */
int64_t snug_first_width(const snug_box_chooser *self, int number);

/* A box that costs less than the best layout. Its height is 0 when none was found. `at_bound` tells
 * whether the attempt aimed at the bound. */
snug_size snug_choose_box(const snug_box_chooser *self, const snug_box_attempt *attempt,
                          snug_searcher *searcher, bool *at_bound);

/* After a batch: success makes the next targets bolder, and failure more careful. */
void snug_adapt_stride(snug_box_chooser *self, bool improved);

/* The largest box that costs no more than the bound. Its height is 0 for "area", which has many. */
snug_size snug_box_at_bound(const snug_box_chooser *self);
