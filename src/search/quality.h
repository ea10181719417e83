/* Which of two layouts is better. Every solver decides that here. */
#pragma once

#include "geom/instance.h"
#include "geom/tolerance.h"

/* The layout with less `missing` is better, and among equals the one with less `cost`. */
typedef struct snug_quality {
  double missing; /* how much of what the goal requires is left out; 0 for a complete layout */
  double cost;    /* the objective, negated if the goal maximises it */
} snug_quality;

/* Stands for "no layout yet". Any layout beats it. */
#define SNUG_NO_LAYOUT ((snug_quality){INFINITY, INFINITY})

/* Turns an objective into a cost, or a cost back into an objective. */
static inline double snug_cost_of(snug_goal goal, double objective) {
  return goal == SNUG_FILL || goal == SNUG_SPARSE ? -objective : objective;
}

/* Whether `one` is better, when costs within the share `tolerance` of each other are equal. */
static inline bool snug_quality_beats_by(snug_quality one, snug_quality other, double tolerance) {
  if (one.missing != other.missing) {
    return one.missing < other.missing;
  }
  double rounding = isinf(other.cost) ? 0 : tolerance * fabs(other.cost);
  return one.cost < other.cost - rounding;
}

/* Costs that differ only by rounding are equal, so that the unit of length changes nothing. */
static inline bool snug_quality_beats(snug_quality one, snug_quality other) {
  return snug_quality_beats_by(one, other, SNUG_SAME_COST);
}

/* Whether the layout is complete, and costs at most the share `tolerance` more than `cost`. */
static inline bool snug_quality_reaches(snug_quality quality, double cost, double tolerance) {
  return quality.missing == 0 && quality.cost <= cost + tolerance * fabs(cost);
}
