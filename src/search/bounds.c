/* Proofs that hold for any shapes, because they look only at areas and bounding boxes. An item is a
 * misfit when it is too large for every container at every allowed angle. A bound treats the other
 * items as a liquid, which fills the container without waste. Every test errs on the safe side of
 * rounding, so that it never rules out a valid layout. */
#include "search/bounds.h"

#include "base/sort.h"
#include "geom/tolerance.h"

/* The diameter of a disc that the shape holds, or 0 where that is not obvious. */
static double inner_diameter(const snug_shape *shape) {
  if (shape->kind == SNUG_POLYGON) {
    return 0;
  }
  snug_vec size = snug_box_size(snug_shape_turned_box(shape, 0));
  return shape->kind == SNUG_MASK ? 1 : snug_min(size.x, size.y); /* A mask holds one cell. */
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
  const snug_shape *shape = &item->shape;
  bool is_rect = shape->kind == SNUG_RECT, in_disc = container->radius > 0;
  if (is_rect && !in_disc && !container->outside.region && item->angles->degrees[0] == 0 &&
      shape->size.x <= room.x && shape->size.y <= room.y) {
    return false; /* This is the usual case, so it is settled first. */
  }
  if (snug_shape_area(shape) > container->area * (1 + SNUG_PRECISION) ||
      (is_rect && in_disc && snug_length(shape->size) > room.x)) {
    return true;
  }
  if (item->angles->any) {
    return inner_diameter(shape) > snug_min(room.x, room.y) ||
           (is_rect && snug_length(shape->size) > snug_length(room));
  }
  for (int i = 0; i < item->angles->count; i++) {
    snug_vec size = snug_box_size(snug_shape_turned_box(shape, item->angles->degrees[i]));
    if (size.x <= room.x && size.y <= room.y) {
      return false;
    }
  }
  return true;
}

/* Takes the required copies, and then fills the area left from `by_density`, which lists the items
 * that may fit, the most value for their area first. Circles that nest share their area, so then
 * only the number of copies limits the value. */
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
    for (int j = 0; misfit && j < instance->container_count; j++) {
      misfit = is_misfit(instance, &instance->containers[j], item);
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

/* The area that needs room of its own. A circle that may lie inside another needs none. */
static double solid_area(const snug_instance *instance, const snug_outcome *outcome) {
  double widest_hole = 0, largest_radius = 0, area = 0;
  for (int32_t i = 0; instance->nesting && i < instance->item_count; i++) {
    const snug_shape *shape = &instance->items[i].shape;
    if (shape->kind == SNUG_CIRCLE) {
      widest_hole = snug_max(widest_hole, shape->inner_radius - instance->gap);
      largest_radius = snug_max(largest_radius, shape->radius);
    }
  }
  for (int32_t i = 0; i < instance->item_count; i++) {
    const snug_shape *shape = &instance->items[i].shape;
    bool may_nest = shape->kind == SNUG_CIRCLE &&
                    shape->radius <= widest_hole * (1 + SNUG_CONTACT) &&
                    shape->radius < largest_radius;
    if (!may_nest && !snug_is_misfit(outcome, i)) {
      area += instance->items[i].count * snug_shape_area(shape);
    }
  }
  return area * (1 - SNUG_PRECISION);
}

/* The least that bins with this much area can cost. */
static double cost_of_bins(const snug_instance *instance, double area) {
  /* The open bins come first, and are paid for. */
  for (int i = 0; i < instance->open_bins; i++) {
    area -= instance->containers[i].area;
  }
  const snug_container *containers = instance->containers + instance->open_bins;
  int count = instance->container_count - instance->open_bins;
  if (instance->open_bins > 0 && (area <= 0 || count == 0)) {
    return 0;
  }
  if (count == 1) {
    return snug_max(1, ceil(area / containers->area)) * containers->cost;
  }
  double cost_per_area = INFINITY, cheapest = INFINITY;
  for (int i = 0; i < count; i++) {
    cost_per_area = snug_min(cost_per_area, containers[i].cost / containers[i].area);
    cheapest = snug_min(cheapest, containers[i].cost);
  }
  return snug_max(cheapest, area * cost_per_area);
}

/* No container is narrower than the largest circle. With any misfit this is 0, to be safe. */
static double largest_diameter(const snug_instance *instance, const snug_outcome *outcome) {
  double diameter = 0;
  for (int32_t i = 0; i < instance->item_count && outcome->misfit_count == 0; i++) {
    if (instance->items[i].shape.kind == SNUG_CIRCLE) {
      diameter = snug_max(diameter, 2 * instance->items[i].shape.radius);
    }
  }
  return diameter;
}

/* A disc holds the longest line within any shape. Unless they may nest, it also holds the two
 * largest circles side by side. */
static double least_radius(const snug_instance *instance, double area) {
  double radius = sqrt(area / SNUG_PI), largest = 0, second = 0;
  for (int32_t i = 0; i < instance->item_count; i++) {
    const snug_shape *shape = &instance->items[i].shape;
    snug_vec size = snug_box_size(snug_shape_turned_box(shape, 0));
    double longest = shape->kind == SNUG_RECT ? snug_length(size) : snug_max(size.x, size.y);
    radius = snug_max(radius, instance->items[i].count > 0 ? longest / 2 : 0);
    int copies = shape->kind == SNUG_CIRCLE ? (int)snug_min(instance->items[i].count, 2) : 0;
    for (int copy = 0; copy < copies; copy++) {
      second = snug_max(second, snug_min(largest, shape->radius));
      largest = snug_max(largest, shape->radius);
    }
  }
  if (second > 0 && !instance->nesting) {
    radius = snug_max(radius, largest + second + instance->gap / 2);
  }
  return instance->margin + radius * (1 - SNUG_PRECISION);
}

bool snug_bound_by_area(snug_arena *arena, const snug_instance *instance, snug_outcome *outcome) {
  if (instance->goal == SNUG_FILL) {
    return snug_bound_fill(arena, instance, outcome);
  }
  if (!snug_list_misfits(arena, instance, outcome)) {
    return false;
  }
  double area = solid_area(instance, outcome), diameter = largest_diameter(instance, outcome);
  double margins = 2 * instance->margin;
  double side = margins + snug_max(diameter, sqrt(area));
  double strip_room = snug_max(DBL_MIN, instance->containers->limit.x - margins);
  const double bounds[] = {
      [SNUG_STRIP] = margins + snug_max(diameter, area / strip_room),
      [SNUG_SQUARE] = side,
      [SNUG_AREA] = side * side,
      [SNUG_BINS] = instance->goal == SNUG_BINS ? cost_of_bins(instance, area) : 0,
      [SNUG_SPARSE] = NAN,
      [SNUG_DISC] = instance->goal == SNUG_DISC ? least_radius(instance, area) : 0,
  };
  bool some_item_fits = outcome->misfit_count < (size_t)instance->item_count;
  outcome->bound = some_item_fits ? snug_round_bound_up(instance, bounds[instance->goal]) : 0;
  outcome->infeasible |= instance->goal == SNUG_SPARSE && area > instance->containers->area;
  return true;
}

double snug_round_bound_up(const snug_instance *instance, double bound) {
  bool rounds = instance->goal == SNUG_SQUARE && instance->containers->power_of_two && bound > 0;
  return rounds ? snug_power_of_two_from(bound * (1 - SNUG_PRECISION)) : bound;
}
