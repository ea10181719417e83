#include "rect/knapsack/sheet.h"

#include "rect/knapsack/tuning.h"

bool snug_stage_rule_of(const snug_rect_instance *rects, snug_stage_rule *rule) {
  const snug_instance *instance = rects->instance;
  int stages = instance->guillotine.stages;
  bool has_true_sizes = rects->units.exact && instance->align == 0;
  *rule = (snug_stage_rule){.stages = (int)snug_lesser(stages, KNAPSACK_MOST_STAGES),
                            .may_start = {instance->guillotine.first_cut != SNUG_CUT_HORIZONTAL,
                                          instance->guillotine.first_cut != SNUG_CUT_VERTICAL},
                            .trim = instance->guillotine.trim || stages == 0,
                            .is_exact = has_true_sizes && stages <= KNAPSACK_MOST_STAGES};
  for (int32_t i = 0; i < instance->item_count; i++) {
    rule->is_exact &= !instance->items[i].angles->oblique;
  }
  if (!rule->trim && !has_true_sizes) {
    /* Sides that are equal once rounded may truly differ, so the last stage is kept to trim. */
    rule->trim = true;
    if (--rule->stages == 0) {
      return false;
    }
  }
  /* An aligned copy may stand off the margin, and then one cut cannot trim it. */
  return stages != 1 || instance->align == 0;
}

bool snug_strips_keep(const snug_stage_rule *rule) {
  return rule->stages != 1;
}

snug_strip_form snug_strips_for(const snug_stage_rule *rule, int axis) {
  return (snug_strip_form){.transposed = axis == 0,
                           .stacks = rule->stages != 2,
                           .is_flush = rule->stages == 2 && !rule->trim};
}

bool snug_knapsack_continues(snug_knapsack *self) {
  if (!self->run) {
    return true;
  }
  snug_run_charge(self->run, self->work);
  self->work = 0;
  return snug_run_continues(self->run, 0);
}

uint32_t snug_knapsack_copies(const snug_knapsack *self, uint32_t kind) {
  const snug_rect_kind *own = &self->rects->kinds[kind];
  double room = floor(snug_size_area(self->box) / snug_size_area(own->size));
  return snug_kind_fits(own, self->box) ? (uint32_t)snug_min(self->demand[kind], room) : 0;
}
