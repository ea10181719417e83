#include "nest/layout.h"

#include <string.h>

bool snug_nest_layout_init(snug_arena *arena, const snug_nest_instance *nest,
                           snug_nest_layout *layout) {
  *layout = (snug_nest_layout){.placements =
                                   SNUG_NEW(arena, snug_nest_placement, (size_t)nest->copy_count),
                               .bins = SNUG_NEW(arena, int32_t, (size_t)snug_nest_most_bins(nest)),
                               .copy_count = nest->copy_count,
                               .bin_count = nest->instance->goal == SNUG_BINS ? 0 : 1};
  for (int copy = 0; layout->placements && copy < nest->copy_count; copy++) {
    double angle = snug_nest_kind_of(nest, copy)->fitting_angle;
    layout->placements[copy].angle = isnan(angle) ? 0 : angle;
    layout->placements[copy].bin = SNUG_LEFT_OUT;
  }
  return layout->placements && layout->bins;
}

bool snug_nest_solution_init(snug_arena *arena, const snug_nest_instance *nest,
                             snug_nest_solution *solution) {
  solution->quality = SNUG_NO_LAYOUT;
  return snug_layout_init(arena, (size_t)nest->copy_count, 0, &solution->exported) &&
         snug_nest_layout_init(arena, nest, &solution->layout);
}

void snug_nest_layout_copy(snug_nest_layout *to, const snug_nest_layout *from) {
  memcpy(to->placements, from->placements, (size_t)from->copy_count * sizeof *to->placements);
  memcpy(to->bins, from->bins, (size_t)from->bin_count * sizeof *to->bins);
  to->bin_count = from->bin_count;
  to->size = from->size;
}

void snug_nest_solution_copy(snug_nest_solution *to, const snug_nest_solution *from) {
  snug_nest_layout_copy(&to->layout, &from->layout);
  snug_layout_copy(&to->exported, &from->exported);
  to->quality = from->quality;
}

snug_quality snug_nest_quality(const snug_nest_instance *nest, const snug_nest_layout *layout) {
  const snug_instance *instance = nest->instance;
  double value = 0, missing = 0;
  for (int32_t item = 0; item < instance->item_count; item++) {
    const snug_nest_kind *kind = &nest->kinds[item];
    int placed = 0, needed = instance->goal == SNUG_FILL ? kind->item->min_count : kind->copy_count;
    for (int i = 0; i < kind->copy_count; i++) {
      placed += snug_nest_is_placed(layout, kind->first_copy + i);
    }
    value += placed * kind->item->value;
    missing += snug_max(0, snug_min(needed, kind->copy_count) - placed);
  }
  const double costs[] = {[SNUG_STRIP] = layout->size.y,
                          [SNUG_SQUARE] = layout->size.x,
                          [SNUG_AREA] = layout->size.x * layout->size.y,
                          [SNUG_DISC] = layout->size.x / 2,
                          [SNUG_FILL] = -value,
                          [SNUG_BINS] =
                              snug_bins_cost(instance, layout->bins, (size_t)layout->bin_count)};
  return (snug_quality){missing, costs[instance->goal]};
}

/* A binary search, for a layout in which the kind's placed copies come first. */
static int first_left_out(const snug_nest_layout *layout, const snug_nest_kind *kind) {
  int low = kind->first_copy, high = low + kind->copy_count - 1;
  while (low < high) {
    int middle = (low + high) / 2;
    if (snug_nest_is_placed(layout, middle)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

void snug_nest_import(const snug_nest_instance *nest, const snug_layout *start,
                      snug_nest_solution *solution) {
  snug_nest_layout *layout = &solution->layout;
  for (size_t i = 0; i < start->count; i++) {
    snug_placement from = start->placements[i];
    const snug_nest_kind *kind = &nest->kinds[from.item];
    snug_pose pose = snug_shape_pose(&kind->item->shape, from.position, from.angle);
    layout->placements[first_left_out(layout, kind)] =
        (snug_nest_placement){snug_apply(pose, kind->centre), from.angle, from.bin};
    solution->exported.placements[solution->exported.count++] = from;
  }
  for (size_t i = 0; nest->instance->goal == SNUG_BINS && i < start->bin_count; i++) {
    layout->bins[layout->bin_count++] = start->bins[i];
  }
  layout->size = start->size;
  solution->quality = snug_nest_quality(nest, layout);
}
