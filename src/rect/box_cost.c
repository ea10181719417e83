/* Converts between a box in whole units and its cost under a goal with an open size. The least cost
 * is that of the cheapest box which the lower bounds do not rule out. */
#include "rect/box_cost.h"

#include "geom/tolerance.h"
#include "rect/bounds/lower_bounds.h"
#include "rect/exact/tuning.h"
#include "search/bounds.h"
#include "search/fixed.h"

double snug_box_side(const snug_rect_instance *rects, int64_t extent) {
  double length = snug_true_length(rects, extent);
  return rects->instance->containers->power_of_two && extent > 0 ? snug_power_of_two_from(length)
                                                                 : length;
}

snug_vec snug_box_true_size(const snug_rect_instance *rects, snug_size extent) {
  snug_vec size = {snug_box_side(rects, extent.width), snug_box_side(rects, extent.height)};
  switch (rects->instance->goal) {
  case SNUG_STRIP:
    return (snug_vec){rects->instance->containers->box.max.x, size.y};
  case SNUG_SQUARE:
    return (snug_vec){snug_max(size.x, size.y), snug_max(size.x, size.y)};
  default:
    return snug_grown_to_least_size(rects->instance, size);
  }
}

double snug_box_cost(const snug_rect_instance *rects, snug_size extent) {
  snug_vec size = snug_box_true_size(rects, extent), limit = rects->instance->containers->limit;
  if (size.x > limit.x * (1 + SNUG_REPRESENTATION) ||
      size.y > limit.y * (1 + SNUG_REPRESENTATION)) {
    return INFINITY;
  }
  return rects->instance->goal == SNUG_AREA ? size.x * size.y : size.y;
}

int64_t snug_height_below_cost(const snug_rect_instance *rects, int64_t width, double cost) {
  int64_t low = 0, high = snug_lesser(rects->space.height, SNUG_UNBOUNDED / 2);
  while (low < high) {
    int64_t middle = high - (high - low) / 2;
    /* Equal areas with other sides may differ in their last bits. */
    if (snug_box_cost(rects, (snug_size){width, middle}) < cost * (1 - SNUG_ROUNDING)) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return low;
}

snug_widths snug_useful_widths(const snug_rect_instance *rects) {
  if (rects->instance->goal == SNUG_STRIP) {
    return (snug_widths){rects->space.width, rects->space.width, 1};
  }
  /* A layout that is pushed left is as wide as a sum of sides, perhaps beyond an obstacle. So its
   * width is a multiple of their common divisor. */
  snug_widths widths = {.first = 1};
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    const snug_rect_kind *kind = &rects->kinds[i];
    widths.first = snug_larger(widths.first, kind->turns ? kind->size.height : kind->size.width);
    widths.last += kind->size.width * kind->count;
    widths.step =
        snug_gcd(snug_gcd(kind->size.width, kind->turns ? kind->size.height : 0), widths.step);
  }
  int64_t beyond = 0;
  for (int i = 0; i < rects->containers->obstacle_count; i++) {
    beyond = snug_larger(beyond, rects->containers->obstacles[i].right);
    widths.step = snug_gcd(rects->containers->obstacles[i].right, widths.step);
  }
  widths.step = snug_larger(widths.step, 1);
  widths.last = snug_lesser(widths.last + beyond, rects->space.width);
  widths.last = snug_larger(widths.first, widths.last - widths.last % widths.step);
  if (rects->instance->goal == SNUG_AREA && rects->instance->least_size.x > 0) {
    /* A box that is narrower than the fixed copies reach costs no less. */
    int64_t least =
        snug_lesser(snug_extent_within(rects, rects->instance->least_size.x), widths.last);
    widths.first = snug_larger(widths.first, least - least % widths.step);
  }
  return widths;
}

int64_t snug_widen_at_same_cost(const snug_rect_instance *rects, int64_t width) {
  if (!rects->instance->containers->power_of_two) {
    return width;
  }
  int64_t widest = snug_extent_within(rects, snug_box_side(rects, width));
  return snug_larger(width, snug_lesser(widest, rects->space.width));
}

static bool prefers_square(const snug_rect_instance *rects) {
  return rects->instance->goal == SNUG_AREA && rects->instance->containers->power_of_two;
}

bool snug_is_squarer(const snug_rect_instance *rects, snug_size one, snug_size other) {
  snug_vec size = snug_box_true_size(rects, one), other_size = snug_box_true_size(rects, other);
  return prefers_square(rects) && snug_max(size.x, size.y) < snug_max(other_size.x, other_size.y);
}

snug_size snug_squarer_box(const snug_rect_instance *rects, snug_size extent) {
  const snug_size none = {1, 0};
  if (!prefers_square(rects) || rects->copies == 0) {
    return none;
  }
  snug_vec size = snug_box_true_size(rects, extent);
  double widening = size.x < size.y ? 2 : 0.5;
  snug_size box = {snug_lesser(snug_extent_within(rects, size.x * widening), rects->space.width),
                   snug_lesser(snug_extent_within(rects, size.y / widening), rects->space.height)};
  bool is_worth_trying = box.width >= snug_useful_widths(rects).first && box.height > 0 &&
                         snug_is_squarer(rects, box, extent) &&
                         snug_box_cost(rects, box) <= snug_box_cost(rects, extent) &&
                         snug_box_may_hold(rects, box);
  return is_worth_trying ? box : none;
}

enum { FIRST_STEPS_IN_A_SIDE = 256, LAST_STEPS_IN_A_ROUNDED_SIDE = 1024 };

/* The side of the smallest square that the bounds do not rule out. */
static int64_t least_side(const snug_rect_instance *rects) {
  /* The answer is seldom far above the side of the copies' area, so the steps up begin short. */
  double by_area = sqrt(rects->area) * (1 - SNUG_ROUNDING * (rects->kind_count + 4));
  int64_t low = snug_larger(snug_useful_widths(rects).first, (int64_t)ceil(by_area)), high = low;
  int64_t step = 1 + low / FIRST_STEPS_IN_A_SIDE;
  while (!snug_box_may_hold(rects, (snug_size){high, high})) {
    low = high + 1;
    high += step;
    step *= 2;
  }
  /* A box that is ruled out rules out every smaller one, so bisection stays valid. Rounded sizes
   * have very fine units and prove nothing, so there it ends early, since each step is slow. */
  int64_t near_enough = rects->units.exact ? 0 : low / LAST_STEPS_IN_A_ROUNDED_SIDE;
  while (high - low > near_enough) {
    int64_t middle = low + (high - low) / 2;
    if (snug_box_may_hold(rects, (snug_size){middle, middle})) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

double snug_least_box_cost(const snug_rect_instance *rects) {
  if (rects->copies == 0) {
    return 0;
  }
  if (rects->instance->goal == SNUG_SQUARE) {
    return snug_box_side(rects, least_side(rects));
  }
  snug_widths widths = snug_useful_widths(rects);
  double count = (double)(widths.last - widths.first) / (double)widths.step;
  bool by_powers = rects->instance->containers->power_of_two;
  if (!by_powers && count * (rects->kind_count + SNUG_WIDTH_EXTRA_TERMS) > SNUG_WIDTH_MOST_TERMS) {
    return snug_max(snug_loose_box_bound(rects), snug_box_cost(rects, (snug_size){0, 0}));
  }
  double least = INFINITY;
  for (int64_t width = widths.first; width <= widths.last; width += widths.step) {
    width = snug_widen_at_same_cost(rects, width);
    snug_size box = {width, snug_least_height(rects, width)};
    least = snug_min(least, snug_box_cost(rects, box));
    width -= by_powers ? width % widths.step : 0; /* Widening may have left the useful widths. */
  }
  return least;
}

double snug_true_box_bound(const snug_rect_instance *rects, double kinds_bound) {
  if (rects->equivalent || rects->copies == 0) {
    return kinds_bound;
  }
  const snug_instance *instance = rects->instance;
  double bound = snug_loose_box_bound(rects);
  if (rects->equivalent_but_for_open_sides && instance->goal != SNUG_AREA &&
      !instance->containers->power_of_two) {
    /* At best, all the copies at the open side have the most slack. */
    double saved = snug_units_length(rects->units, rects->most_slack - rects->least_slack);
    bound = snug_max(bound, kinds_bound - saved);
  }
  return snug_round_bound_up(instance, bound);
}
