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

bool snug_box_layout(snug_arena *arena, const snug_instance *instance, const snug_layout *layout,
                     snug_layout *boxed) {
  snug_box_memory memory = {0};
  *boxed = *layout;
  boxed->placements = SNUG_NEW(arena, snug_placement, layout->count);
  for (size_t i = 0; boxed->placements && i < layout->count; i++) {
    snug_placement one = layout->placements[i];
    const snug_item *item = &instance->items[one.item];
    if (!snug_shape_placed_by_corner(&item->shape)) {
      one.position = snug_add(one.position, snug_remembered_box(&memory, item, &one).min);
    }
    one.angle = one.angle == boxing_angle(item) ? 0 : one.angle;
    boxed->placements[i] = one;
  }
  return boxed->placements != NULL;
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
