#include "search/boxed.h"

#include "geom/measure.h"
#include "search/bounds.h"

/* An item that allows no quarter turn is boxed at its first angle, which this returns, and its box
 * never turns. For other items it returns NaN. */
static double boxing_angle(const snug_item *item) {
  for (int i = 0; i < item->angles->count; i++) {
    if (snug_quarter_turns(item->angles->degrees[i]) >= 0) {
      return NAN;
    }
  }
  return item->angles->degrees[0];
}

bool snug_box_items(snug_arena *arena, const snug_instance *instance, snug_instance *boxed) {
  snug_item *items = SNUG_NEW(arena, snug_item, (size_t)instance->item_count);
  snug_angles *upright = snug_arena_alloc(arena, 1, sizeof *upright + sizeof(double));
  if (!items || !upright) {
    return false;
  }
  upright->count = 1;
  for (int32_t i = 0; i < instance->item_count; i++) {
    const snug_item *item = &instance->items[i];
    double angle = boxing_angle(item);
    items[i] = *item;
    snug_box box = snug_shape_turned_box(&item->shape, isnan(angle) ? 0 : angle);
    items[i].shape = (snug_shape){.kind = SNUG_RECT, .size = snug_box_size(box)};
    items[i].angles = isnan(angle) ? item->angles : upright;
  }
  *boxed = *instance;
  boxed->items = items;
  return true;
}

bool snug_unbox_outcome(snug_arena *arena, const snug_instance *instance, snug_outcome *outcome) {
  snug_box_memory memory = {0};
  for (size_t i = 0; i < outcome->layout.count; i++) {
    snug_placement *placement = &outcome->layout.placements[i];
    const snug_item *item = &instance->items[placement->item];
    placement->angle = isnan(boxing_angle(item)) ? placement->angle : boxing_angle(item);
    if (!snug_shape_placed_by_corner(&item->shape)) {
      placement->position =
          snug_sub(placement->position, snug_remembered_box(&memory, item, placement).min);
    }
  }
  outcome->optimal = outcome->infeasible = false;
  outcome->misfit_count = 0;
  return snug_bound_by_area(arena, instance, outcome);
}
