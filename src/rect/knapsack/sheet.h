/* One sheet that is to be filled for value with guillotine cuts, and the best way found so far.
 * Copies that lie side by side along an axis are parted by a stage "along" that axis, so the cuts
 * of a stage along x (0) are vertical. */
#pragma once

#include "base/run.h"
#include "rect/sheets/strips.h"

typedef struct snug_stage_rule {
  int stages;        /* 0 for any number */
  bool may_start[2]; /* whether the first stage may be along each axis */
  bool trim;
  bool is_exact; /* the kinds under this rule have just the layouts that the instance has */
} snug_stage_rule;

/* Finds a rule for the kinds that keeps the instance's. Returns false if there is none. */
bool snug_stage_rule_of(const snug_rect_instance *rects, snug_stage_rule *rule);

/* Whether strips can keep the rule, and if so their form when the first stage is along this axis.
 */
bool snug_strips_keep(const snug_stage_rule *rule);
snug_strip_form snug_strips_for(const snug_stage_rule *rule, int axis);

typedef struct snug_knapsack {
  const snug_rect_instance *rects;
  snug_stage_rule rule;
  snug_size box;
  const double *values;  /* by kind */
  const int32_t *demand; /* by kind */
  bool has_required;     /* a layout counts only with the kinds' required copies */
  snug_run *run;         /* is charged and asked whether to go on; NULL leaves that to the caller */
  double work;           /* that is not charged yet */

  snug_rect_placement *placements; /* with room for all that could fit */
  uint32_t count;
  double value; /* negative while there is no layout */
} snug_knapsack;

/* Charges the work so far. Returns whether to go on. */
bool snug_knapsack_continues(snug_knapsack *self);

/* The most copies of the kind that are wanted and have room. */
uint32_t snug_knapsack_copies(const snug_knapsack *self, uint32_t kind);
