#include "search/bounds.h"

#include "base/sort.h"
#include "geom/tolerance.h"

/* A disc that the shape holds whichever way it is turned, or 0 where that is not obvious. */
static double inner_diameter(const snug_shape *shape) {
  snug_vec size = snug_box_size(snug_shape_turned_box(shape, 0));
  return shape->kind == SNUG_POLYGON ? 0 : shape->kind == SNUG_MASK ? 1 : snug_min(size.x, size.y);
}

/* The room inside the margins, erring on the large side. */
static snug_vec room_in(const snug_instance *instance, const snug_container *container) {
  snug_vec size = snug_times(snug_sub(container->limit, container->box.min), 1 + SNUG_PRECISION);
  return (snug_vec){snug_max(0, size.x - 2 * instance->margin),
                    snug_max(0, size.y - 2 * instance->margin)};
}

static bool is_misfit(const snug_instance *instance, const snug_container *container,
                      const snug_item *item) {
  snug_vec room = room_in(instance, container);
  if (item->shape.kind == SNUG_RECT && container->radius == 0 && !container->outside.region &&
      item->angles->degrees[0] == 0 && item->shape.size.x <= room.x &&
      item->shape.size.y <= room.y) {
    return false; /* the usual case, made quick */
  }
  if (snug_shape_area(&item->shape) > container->area * (1 + SNUG_PRECISION) ||
      (container->radius > 0 && item->shape.kind == SNUG_RECT &&
       snug_length(item->shape.size) > room.x)) {
    return true;
  }
  if (item->angles->any) {
    return inner_diameter(&item->shape) > snug_min(room.x, room.y) ||
           (item->shape.kind == SNUG_RECT && snug_length(item->shape.size) > snug_length(room));
  }
  for (int i = 0; i < item->angles->count; i++) {
    snug_vec size = snug_box_size(snug_shape_turned_box(&item->shape, item->angles->degrees[i]));
    if (size.x <= room.x && size.y <= room.y) {
      return false;
    }
  }
  return true;
}

/* `by_density` lists the items that may fit, the most value for their area first. */
static void fill_by_area(const snug_instance *instance, const snug_keyed *by_density, size_t count,
                         snug_outcome *outcome) {
  snug_vec room = room_in(instance, instance->containers);
  double area = snug_min(room.x * room.y, instance->containers->area * (1 + SNUG_PRECISION));
  double area_left = area, value = 0, value_of_all = 0;
  bool nests = false;
  for (size_t i = 0; i < count; i++) {
    const snug_item *item = &instance->items[by_density[i].index];
    nests |= instance->nesting && item->shape.kind == SNUG_CIRCLE;
    area_left -= item->min_count * snug_shape_area(&item->shape);
    value += item->min_count * item->value;
  }
  outcome->infeasible |= area_left < 0 && !nests;
  for (size_t i = 0; i < count; i++) {
    const snug_item *item = &instance->items[by_density[i].index];
    double own_area = snug_shape_area(&item->shape);
    double most = snug_min(item->count == SNUG_ANY_COUNT ? INFINITY : (double)item->count,
                           floor(area / own_area));
    double taken = snug_max(0, snug_min(most - item->min_count, area_left / own_area));
    area_left -= taken * own_area;
    value += taken * item->value;
    value_of_all += most * item->value;
  }
  outcome->bound = nests ? value_of_all : value;
}

bool snug_list_misfits(snug_arena *arena, const snug_instance *instance, snug_outcome *outcome) {
  outcome->misfits = SNUG_NEW(arena, int32_t, (size_t)instance->item_count);
  for (int32_t i = 0; outcome->misfits && i < instance->item_count; i++) {
    const snug_item *item = &instance->items[i];
    bool misfit = true;
    for (int kind = 0; misfit && kind < instance->container_count; kind++) {
      misfit = is_misfit(instance, &instance->containers[kind], item);
    }
    if (misfit) {
      outcome->misfits[outcome->misfit_count++] = i;
      outcome->infeasible |= instance->goal != SNUG_FILL || item->min_count > 0;
    }
  }
  return outcome->misfits != NULL;
}

bool snug_bound_fill(snug_arena *arena, const snug_instance *instance, snug_outcome *outcome) {
  size_t item_count = (size_t)instance->item_count, count = 0;
  snug_keyed *by_density = SNUG_NEW(arena, snug_keyed, item_count);
  if (!by_density || !snug_list_misfits(arena, instance, outcome)) {
    return false;
  }
  bool whole_values = true;
  for (int32_t i = 0; i < instance->item_count; i++) {
    const snug_item *item = &instance->items[i];
    if (!snug_is_misfit(outcome, i)) {
      double density = item->value / snug_shape_area(&item->shape);
      by_density[count++] = (snug_keyed){snug_key_of_double(-density), (uint32_t)i};
      whole_values &= item->value == floor(item->value);
    }
  }
  if (!snug_sort_keyed(arena->allocator, by_density, count)) {
    return false;
  }
  fill_by_area(instance, by_density, count, outcome);
  outcome->bound = whole_values ? floor(outcome->bound) : outcome->bound;
  return true;
}

bool snug_fill_reaches(double value, double bound) {
  return value >= bound * (1 - 8 * SNUG_PRECISION);
}
