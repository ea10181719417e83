#include "search/order.h"

#include "base/sort.h"
#include "geom/tolerance.h"

static double diagonal(const snug_shape *shape) {
  switch (shape->kind) {
  case SNUG_CIRCLE:
    return 2 * shape->radius;
  case SNUG_ELLIPSE:
    return 2 * snug_max(shape->semi_axes.x, shape->semi_axes.y);
  default:
    return snug_length(snug_box_size(snug_shape_turned_box(shape, 0)));
  }
}

static double key_of(const snug_instance *instance, snug_order order, uint32_t item) {
  const snug_shape *shape = &instance->items[item].shape;
  switch (order.rule) {
  case SNUG_ORDER_DIAGONAL:
    return diagonal(shape);
  case SNUG_ORDER_AREA:
    return snug_shape_area(shape);
  case SNUG_ORDER_PERIMETER:
    return snug_shape_perimeter(shape);
  case SNUG_ORDER_GIVEN:
    return -(double)item;
  default:
    return order.keys[item];
  }
}

/* Makes ties of measures that differ only by rounding, as 0.1 + 0.2 and 0.3 do, so that the order
 * does not depend on the unit. Neighbouring doubles have neighbouring keys. */
static bool merge_near_ties(snug_allocator *allocator, snug_keyed *sorted, size_t count) {
  const uint64_t near = (uint64_t)(2 * SNUG_ROUNDING / DBL_EPSILON);
  bool merged = false;
  for (size_t i = 1; i < count; i++) {
    if (sorted[i].key != sorted[i - 1].key && sorted[i].key - sorted[i - 1].key <= near) {
      sorted[i].key = sorted[i - 1].key;
      merged = true;
    }
  }
  if (!merged) {
    return true;
  }
  /* Sorting again, by rank and then by index, puts each new tie in the order of its items. */
  uint64_t rank = 0, previous = sorted[0].key;
  for (size_t i = 0; i < count; i++) {
    if (sorted[i].key != previous) {
      rank++;
    }
    previous = sorted[i].key;
    sorted[i].key = (rank << 32) + sorted[i].index;
  }
  return snug_sort_keyed(allocator, sorted, count);
}

uint32_t *snug_order_items(snug_arena *arena, const snug_instance *instance, snug_order order) {
  uint32_t count = (uint32_t)instance->item_count;
  snug_arena scratch = snug_arena_make(arena->allocator);
  uint32_t *items = SNUG_NEW(arena, uint32_t, count);
  snug_keyed *keyed = items ? SNUG_NEW(&scratch, snug_keyed, count) : NULL;
  if (!keyed) {
    return NULL;
  }
  for (uint32_t i = 0; i < count; i++) {
    double key = key_of(instance, order, i);
    keyed[i] = (snug_keyed){snug_key_of_double(order.reverse ? key : -key), i};
  }
  bool sorted = snug_sort_keyed(arena->allocator, keyed, count) &&
                (order.rule == SNUG_ORDER_KEYS || merge_near_ties(arena->allocator, keyed, count));
  for (uint32_t i = 0; i < count; i++) {
    items[i] = keyed[i].index;
  }
  snug_arena_release(&scratch);
  return sorted ? items : NULL;
}
