#include "geom/tolerance.h"
#include "search/bounds.h"

/* The area that needs room of its own: a circle that may lie inside another needs none. */
static double solid_area(const snug_instance *instance, const snug_outcome *outcome) {
  double widest_hole = 0, largest = 0, area = 0;
  for (const snug_item *item = instance->items;
       instance->nesting && item < instance->items + instance->item_count; item++) {
    if (item->shape.kind == SNUG_CIRCLE) {
      widest_hole = snug_max(widest_hole, item->shape.inner_radius - instance->gap);
      largest = snug_max(largest, item->shape.radius);
    }
  }
  for (int32_t i = 0; i < instance->item_count; i++) {
    const snug_item *item = &instance->items[i];
    bool misfit = snug_is_misfit(outcome, i);
    bool may_nest = item->shape.kind == SNUG_CIRCLE &&
                    item->shape.radius <= widest_hole * (1 + SNUG_CONTACT) &&
                    item->shape.radius < largest;
    area += misfit || may_nest ? 0 : item->count * snug_shape_area(&item->shape);
  }
  return area * (1 - SNUG_PRECISION);
}

static double cost_of_bins(const snug_instance *instance, double area) {
  double price = INFINITY, cheapest = INFINITY;
  for (int i = 0; i < instance->container_count; i++) {
    price = snug_min(price, instance->containers[i].cost / instance->containers[i].area);
    cheapest = snug_min(cheapest, instance->containers[i].cost);
  }
  return snug_max(cheapest, instance->container_count == 1
                                ? ceil(area / instance->containers->area) * cheapest
                                : area * price);
}

/* The largest circle, which no container can be narrower than. */
static double largest_diameter(const snug_instance *instance, const snug_outcome *outcome) {
  double diameter = 0;
  for (int32_t i = 0; i < instance->item_count && outcome->misfit_count == 0; i++) {
    diameter = instance->items[i].shape.kind == SNUG_CIRCLE
                   ? snug_max(diameter, 2 * instance->items[i].shape.radius)
                   : diameter;
  }
  return diameter;
}

bool snug_bound_by_area(snug_arena *arena, const snug_instance *instance, snug_outcome *outcome) {
  if (instance->goal == SNUG_FILL) {
    return snug_bound_fill(arena, instance, outcome);
  }
  if (!snug_list_misfits(arena, instance, outcome)) {
    return false;
  }
  double area = solid_area(instance, outcome), border = 2 * instance->margin,
         diameter = largest_diameter(instance, outcome);
  double side = border + snug_max(diameter, sqrt(area)),
         strip_room = snug_max(DBL_MIN, instance->containers->limit.x - border);
  const double bounds[] = {
      [SNUG_STRIP] = border + snug_max(diameter, area / strip_room),
      [SNUG_SQUARE] = side,
      [SNUG_AREA] = side * side,
      [SNUG_BINS] = instance->goal == SNUG_BINS ? cost_of_bins(instance, area) : 0,
      [SNUG_SPARSE] = NAN,
  };
  outcome->bound =
      outcome->misfit_count < (size_t)instance->item_count ? bounds[instance->goal] : 0;
  outcome->infeasible |= instance->goal == SNUG_SPARSE && area > instance->containers->area;
  return true;
}
