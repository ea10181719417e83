#include "search/best.h"

snug_best snug_best_make(snug_run *run, snug_goal goal, snug_outcome *outcome,
                         snug_layout_writer *write_layout, const void *source) {
  return (snug_best){run, goal, outcome, write_layout, source, SNUG_AT_BOUND, SNUG_NO_LAYOUT};
}

void snug_best_record(snug_best *self, snug_quality quality) {
  self->quality = quality;
  if (quality.missing == 0) {
    snug_run_report(self->run, snug_cost_of(self->goal, quality.cost), self->outcome->bound,
                    self->write_layout, self->source);
  }
}

bool snug_best_is_optimal(const snug_best *self) {
  double least_cost = snug_cost_of(self->goal, self->outcome->bound);
  return snug_quality_reaches(self->quality, least_cost, self->tolerance);
}

bool snug_best_finish(const snug_best *self) {
  snug_outcome *outcome = self->outcome;
  outcome->found = !isinf(self->quality.missing);
  outcome->optimal = snug_best_is_optimal(self);
  return !outcome->found || self->write_layout(self->source, &self->run->arena, &outcome->layout);
}
