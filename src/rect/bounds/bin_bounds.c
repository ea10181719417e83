#include "rect/bounds/bin_bounds.h"

#include "geom/tolerance.h"
#include "rect/bounds/capacity.h"
#include "rect/bounds/lower_bounds.h"

/* The area of a container, for the kinds or else for the true items grown by half the gap. */
static double area_of(const snug_rect_instance *rects, uint32_t index, bool for_kinds) {
  if (for_kinds) {
    return snug_free_area(&rects->containers[index], rects->containers[index].size, 0);
  }
  snug_vec limit = rects->instance->containers[index].limit;
  double border = 2 * rects->instance->margin - rects->instance->gap;
  return snug_max(0, limit.x - border) * snug_max(0, limit.y - border);
}

/* The cheapest way to buy the copies' area, if part of a bin could be bought. It is infinite when
 * the stock has too little. */
static double cost_of_area(const snug_rect_instance *rects, const snug_bin_bounds *self,
                           bool for_kinds) {
  const snug_instance *instance = rects->instance;
  bool one_container = instance->container_count == 1, whole_costs = true;
  double area = for_kinds ? rects->area * (1 - SNUG_PRECISION) : snug_grown_area(rects);
  double area_left = area, cost = 0, least_price = INFINITY, cheapest = INFINITY;
  for (int i = 0; i < instance->container_count; i++) {
    const snug_container *container = &instance->containers[self->by_price[i].index];
    double room = area_of(rects, self->by_price[i].index, for_kinds);
    if (room > 0) {
      double bins = snug_min(container->count, snug_max(0, area_left) / room);
      area_left = bins < container->count ? 0 : area_left - bins * room;
      cost += (one_container ? ceil(bins) : bins) * container->cost;
      least_price = snug_min(least_price, container->cost / room);
    }
    cheapest = snug_min(cheapest, container->cost);
    whole_costs &= container->cost == floor(container->cost);
  }
  if (area_left > 0) {
    return INFINITY;
  }
  if (!for_kinds && !one_container) {
    cost = least_price * area; /* True areas need not follow the kinds' order of price. */
  }
  return snug_max(cheapest, whole_costs ? ceil(cost) : cost);
}

/* The cost of so many bins of the only container; infinite when the stock has too few. */
static double cost_of_bins(const snug_rect_instance *rects, double bins) {
  const snug_container *only = rects->instance->containers;
  return bins > only->count ? INFINITY : bins * only->cost;
}

/* Sets the bound for the kinds, and the one for the instance. Returns false when out of memory. */
static bool set_bounds(snug_allocator *allocator, const snug_rect_instance *rects,
                       snug_bin_bounds *self, snug_outcome *outcome) {
  self->kinds_bound = cost_of_area(rects, self, true);
  double true_bound = cost_of_area(rects, self, false);
  if (rects->instance->container_count == 1) {
    snug_size shrunk = rects->space;
    if (!snug_shrink_box(allocator, rects, &shrunk)) {
      return false;
    }
    double bins = snug_least_boxes(rects, shrunk);
    if (!snug_size_fits(rects->space, shrunk)) {
      /* Other sides have other dual functions, which are sometimes the better ones. */
      bins = snug_max(bins, snug_least_boxes(rects, rects->space));
    }
    if (rects->kind_count == 1) {
      bins = snug_max(bins, ceil(rects->copies / snug_most_in_box(rects->kinds, shrunk)));
      double true_bins = ceil(rects->copies / snug_most_true_copies(rects));
      true_bound = snug_max(true_bound, cost_of_bins(rects, true_bins));
    }
    self->kinds_bound = snug_max(self->kinds_bound, cost_of_bins(rects, bins));
  }
  outcome->bound = rects->equivalent ? self->kinds_bound : true_bound;
  return true;
}

bool snug_bound_bins(snug_arena *arena, const snug_rect_instance *rects, snug_bin_bounds *self,
                     snug_outcome *outcome) {
  size_t containers = (size_t)rects->instance->container_count;
  *self = (snug_bin_bounds){.by_price = SNUG_NEW(arena, snug_keyed, containers)};
  for (uint32_t i = 0; self->by_price && i < containers; i++) {
    double room = area_of(rects, i, true);
    double price = room > 0 ? rects->instance->containers[i].cost / room : INFINITY;
    self->by_price[i] = (snug_keyed){snug_key_of_double(price), i};
  }
  outcome->bound = 0;
  if (!self->by_price || !snug_sort_keyed(arena->allocator, self->by_price, containers) ||
      (rects->copies > 0 && !set_bounds(arena->allocator, rects, self, outcome))) {
    return false;
  }
  if (isinf(outcome->bound)) {
    outcome->infeasible = true;
    outcome->bound = NAN;
  }
  return true;
}
