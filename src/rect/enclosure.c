#include "rect/enclosure.h"

#include "geom/tolerance.h"
#include "rect/bounds.h"

static const double MOST_WIDTH_CHECKS = 2e6; /* times the number of kinds */

static double side_of(const snug_kinds *set, int64_t extent) {
  double length = snug_kinds_length(set, extent);
  return set->instance->containers->power_of_two && extent > 0 ? snug_power_of_two_from(length)
                                                               : length;
}

snug_vec snug_enclosure_size(const snug_kinds *set, snug_size extent) {
  snug_vec size = {side_of(set, extent.width), side_of(set, extent.height)};
  switch (set->instance->goal) {
  case SNUG_STRIP:
    return (snug_vec){set->instance->containers->box.max.x, size.y};
  case SNUG_SQUARE:
    return (snug_vec){snug_max(size.x, size.y), snug_max(size.x, size.y)};
  default:
    return size;
  }
}

double snug_enclosure_cost(const snug_kinds *set, snug_size extent) {
  snug_vec size = snug_enclosure_size(set, extent), limit = set->instance->containers->limit;
  if (size.x > limit.x * (1 + SNUG_REPRESENTATION) ||
      size.y > limit.y * (1 + SNUG_REPRESENTATION)) {
    return INFINITY;
  }
  return set->instance->goal == SNUG_AREA ? size.x * size.y : size.y;
}

int64_t snug_enclosure_height(const snug_kinds *set, int64_t width, double cost) {
  int64_t low = 0, high = snug_lesser(set->space.height, SNUG_UNBOUNDED / 2);
  while (low < high) {
    int64_t middle = high - (high - low) / 2;
    /* Equal areas with other sides may differ in their last bits. */
    if (snug_enclosure_cost(set, (snug_size){width, middle}) < cost * (1 - SNUG_ROUNDING)) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return low;
}

snug_widths snug_enclosure_widths(const snug_kinds *set) {
  if (set->instance->goal == SNUG_STRIP) {
    return (snug_widths){set->space.width, set->space.width, 1};
  }
  snug_widths widths = {1, 0, 0};
  for (uint32_t i = 0; i < set->kind_count; i++) {
    const snug_kind *kind = &set->kinds[i];
    widths.first = snug_larger(widths.first, kind->turns ? kind->size.height : kind->size.width);
    widths.last += kind->size.width * kind->count;
    widths.step =
        snug_gcd(snug_gcd(kind->size.width, kind->turns ? kind->size.height : 0), widths.step);
  }
  int64_t beyond = 0;
  for (int i = 0; i < set->spaces->obstruction_count; i++) {
    beyond = snug_larger(beyond, set->spaces->obstructions[i].right);
    widths.step = snug_gcd(set->spaces->obstructions[i].right, widths.step);
  }
  widths.step = snug_larger(widths.step, 1);
  widths.last = snug_lesser(widths.last + beyond, set->space.width);
  widths.last = snug_larger(widths.first, widths.last - widths.last % widths.step);
  return widths;
}

int64_t snug_enclosure_widen(const snug_kinds *set, int64_t width) {
  bool by_powers = set->instance->containers->power_of_two;
  return by_powers ? snug_larger(width, snug_lesser(set->space.width,
                                                    snug_kinds_extent(set, side_of(set, width))))
                   : width;
}

static int64_t least_side(const snug_kinds *set) {
  int64_t low = snug_enclosure_widths(set).first, high = low;
  while (!snug_box_may_hold(set, (snug_size){high, high})) {
    low = high + 1;
    high *= 2;
  }
  /* A box that is ruled out rules out every smaller one, so bisection stays valid. */
  while (low < high) {
    int64_t middle = low + (high - low) / 2;
    if (snug_box_may_hold(set, (snug_size){middle, middle})) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

double snug_enclosure_floor(const snug_kinds *set) {
  if (set->copies == 0) {
    return 0;
  }
  if (set->instance->goal == SNUG_SQUARE) {
    return snug_kinds_length(set, least_side(set));
  }
  snug_widths widths = snug_enclosure_widths(set);
  double count = (double)(widths.last - widths.first) / (double)widths.step;
  bool by_powers = set->instance->containers->power_of_two;
  if (!by_powers && count * (set->kind_count + 20) > MOST_WIDTH_CHECKS) {
    return snug_loose_enclosure_bound(set);
  }
  double least = INFINITY;
  for (int64_t width = widths.first; width <= widths.last; width += widths.step) {
    width = snug_enclosure_widen(set, width);
    least = snug_min(least,
                     snug_enclosure_cost(set, (snug_size){width, snug_least_height(set, width)}));
    width -= by_powers ? width % widths.step : 0;
  }
  return least;
}

double snug_enclosure_bound(const snug_kinds *set, double floor) {
  return set->faithful || set->copies == 0 ? floor : snug_loose_enclosure_bound(set);
}
