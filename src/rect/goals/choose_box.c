/* How `beam` picks a box. Each attempt picks its own, in two steps.
 *
 * First it sets a target cost between the best layout's and the bound. Most attempts draw theirs at
 * random: below the best cost, by at most the share `stride` of the distance to the bound. One aims
 * at the bound itself. This is no bisection, because a search that fails has usually proved
 * nothing.
 *
 * Then it takes the largest box that costs less than the target. For a strip or a square there is
 * just one. For an area there is one for each width, so it draws widths until a few boxes pass the
 * lower bounds, and takes the one with the most area. */
#include "rect/goals/choose_box.h"

#include "rect/bounds/lower_bounds.h"

static int64_t nearest_useful_width(const snug_box_chooser *self, double wanted) {
  snug_widths widths = self->widths;
  double beyond_first = snug_min(wanted, (double)widths.last) - (double)widths.first;
  int64_t steps = (int64_t)snug_max(0, round(beyond_first / (double)widths.step));
  return snug_widen_at_same_cost(self->rects, widths.first + steps * widths.step);
}

/* A square's sides lie between the best so far and that of the copies' area. Other widths fan out
 * on both sides of a square's. Until a layout is complete, every second width is the widest. */
int64_t snug_first_width(const snug_box_chooser *self, int number) {
  const snug_rect_instance *rects = self->rects;
  double side = sqrt(rects->area);
  bool complete = self->best->quality.missing == 0, odd = number % 2;
  if (complete && rects->instance->goal == SNUG_SQUARE) {
    double reached = (double)snug_larger(self->extent.width, self->extent.height);
    double share = fmod(0.5 + BOX_GOLDEN_STEP * number, 1);
    return nearest_useful_width(self, reached - (reached - side) * share);
  }
  if (!complete && odd) {
    return self->widths.last;
  }
  double middle = snug_max(side, rects->area / (double)rects->space.height);
  double steps_out = odd ? (number + 1) / 2.0 : number / -2.0;
  return nearest_useful_width(self, middle * snug_pow(BOX_FIRST_WIDTH_RATIO, steps_out));
}

/* Any useful width, on a logarithmic scale; or one near the best layout's or a square's. */
static int64_t draw_width(const snug_box_chooser *self, bool near, snug_random *random) {
  double share = snug_random_unit(random);
  if (near) {
    double centre = share < 0.5 ? (double)self->extent.width : sqrt(self->rects->area);
    double offset = snug_pow(2 * snug_random_unit(random) - 1, BOX_NEAR_WIDTH_POWER);
    return nearest_useful_width(self, centre * snug_pow(BOX_NEAR_WIDTH_FACTOR, offset));
  }
  double range = snug_log((double)self->widths.last / (double)self->widths.first);
  return nearest_useful_width(self, (double)self->widths.first * snug_exp(range * share));
}

static bool may_hold_all(const snug_rect_instance *rects, snug_size box) {
  return snug_size_area(box) >= rects->area && (rects->kind_count > BOX_MOST_KINDS_BOUNDED ||
                                                snug_least_height(rects, box.width) <= box.height);
}

/* The box of a strip or a square. */
static snug_size only_box_below_cost(const snug_rect_instance *rects, double target) {
  if (rects->instance->goal == SNUG_STRIP) {
    int64_t width = rects->space.width;
    return (snug_size){width, snug_height_below_cost(rects, width, target)};
  }
  /* A square costs its longer side, so any narrow width gives the same height. */
  int64_t side = snug_height_below_cost(rects, 1, target);
  return (snug_size){side, side};
}

static double cost_just_above_bound(const snug_box_chooser *self) {
  return self->kinds_bound * (1 + 2 * SNUG_ROUNDING);
}

snug_size snug_box_at_bound(const snug_box_chooser *self) {
  bool one_box = self->rects->instance->goal != SNUG_AREA;
  return one_box ? only_box_below_cost(self->rects, cost_just_above_bound(self))
                 : (snug_size){1, 0};
}

static snug_size box_below_cost(const snug_box_chooser *self, double target,
                                snug_searcher *searcher) {
  const snug_rect_instance *rects = self->rects;
  if (rects->instance->goal != SNUG_AREA) {
    return only_box_below_cost(rects, target);
  }
  snug_size largest = {1, 0};
  for (int draw = 0, candidates = 0; draw < BOX_WIDTH_DRAWS && candidates < BOX_CANDIDATES;
       draw++) {
    bool near = draw % 2 == 0 && rects->copies > BOX_FEW_COPIES;
    int64_t width = draw_width(self, near, &searcher->random);
    searcher->work += BOX_WIDTH_DRAW_WORK;
    snug_size box = {width, snug_height_below_cost(rects, width, target)};
    if (may_hold_all(rects, box)) {
      candidates++;
      largest = snug_size_area(box) > snug_size_area(largest) ? box : largest;
    }
  }
  return largest;
}

snug_size snug_choose_box(const snug_box_chooser *self, const snug_box_attempt *attempt,
                          snug_searcher *searcher, bool *at_bound) {
  double cost = self->best->quality.cost;
  double just_above_bound = cost_just_above_bound(self);
  /* A search with no area to spare prunes so well that such a box may be easier than a larger one.
   * So if the bound's box is like that, most attempts aim at it once the stride is small. For an
   * area, the box tested is one random sample of those at the bound. */
  bool no_spare_area =
      snug_size_area(box_below_cost(self, just_above_bound, searcher)) == self->rects->area;
  bool most_aim_at_bound = no_spare_area && self->stride < BOX_SMALL_STRIDE;
  *at_bound = attempt->aims_at_bound || (most_aim_at_bound && !attempt->never_aims_at_bound);

  double target = INFINITY; /* Until a layout is complete, any box will do. */
  if (!isinf(cost)) {
    target = cost - (cost - self->kinds_bound) * self->stride * snug_random_unit(&searcher->random);
  }
  target = *at_bound ? just_above_bound : snug_max(target, just_above_bound);
  snug_size box = box_below_cost(self, target, searcher);
  /* If no box is as cheap as the target, any that beats the best layout will do. */
  return box.height > 0 ? box : box_below_cost(self, cost, searcher);
}

void snug_adapt_stride(snug_box_chooser *self, bool improved) {
  self->stride = improved ? snug_min(BOX_MOST_STRIDE, BOX_STRIDE_GROWTH * self->stride)
                          : snug_max(BOX_LEAST_STRIDE, BOX_STRIDE_DECAY * self->stride);
}
