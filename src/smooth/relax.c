#include "smooth/relax.h"

enum { STEPS_PER_REVIEW = 8 };
static const double LONGEST_MOVE = 0.5;
static const double SETTLED = 3e-4, SETTLED_HOP = 0.05; /* as shares of a typical force */
static const double HOPELESS =
    3; /* times the last review's gain, between the energy and the hope */
static const double FIRST_PADDING = 1e-7, WORK_PER_POLL = 2e5;

bool snug_model_continues(snug_model *self) {
  if (self->work < self->polled_at || self->work > self->polled_at + WORK_PER_POLL) {
    self->polled_at = self->work;
    snug_run_continues(self->run, self->worker);
  }
  return self->work < self->work_limit && !self->out_of_memory && !snug_run_stopped(self->run);
}

bool snug_model_is_valid(const snug_model *self) {
  const snug_instance *instance = self->forms->instance;
  double clearance = self->now.values[0];
  bool clusters_apart = instance->goal != SNUG_SPARSE ||
                        clearance >= (instance->cluster_count > 1 ? self->forms->gap : 0);
  return self->worst <= self->padding && self->listed && self->growth == 1 &&
         !self->out_of_memory && clusters_apart;
}

void snug_relax(snug_model *self, double hope) {
  snug_lbfgs *optimiser = &self->optimiser;
  optimiser->context = self;
  if (!self->listed) {
    snug_model_list_contacts(self);
  }
  snug_lbfgs_restart(optimiser, self->now.values, self->variable_count, false);
  double reviewed = optimiser->value, force = self->pressure / sqrt(self->now.count + 1);
  double settled = isinf(hope) ? SETTLED : SETTLED_HOP;
  bool at_last_trial = true;
  for (int step = 1, most = 400 + 6 * self->now.count; step <= most && snug_model_continues(self);
       step++) {
    double before = optimiser->value;
    if (self->pressure == 0 && at_last_trial && self->worst <= self->padding) {
      break;
    }
    bool can_go_on = snug_lbfgs_step(optimiser, LONGEST_MOVE);
    at_last_trial = optimiser->value < before;
    if (at_last_trial && snug_model_list_is_stale(self)) {
      bool had_lines = self->variable_count > self->first_body + self->stride * self->now.count;
      snug_model_list_contacts(self);
      snug_lbfgs_restart(optimiser, self->now.values, self->variable_count,
                         !had_lines && optimiser->size == self->variable_count);
      reviewed += snug_max(0, optimiser->value - before);
    }
    if (step % STEPS_PER_REVIEW == 0) {
      double steepest = snug_largest_magnitude(optimiser->gradient, optimiser->size);
      can_go_on &= steepest > settled * (self->pressure > 0 ? force : self->worst) &&
                   optimiser->value - hope <= HOPELESS * (reviewed - optimiser->value);
      reviewed = optimiser->value;
    }
    self->work += optimiser->work;
    optimiser->work = 0;
    if (!can_go_on) {
      break;
    }
  }
  self->now.energy = at_last_trial ? optimiser->value
                                   : snug_model_energy(self, self->now.values, optimiser->gradient);
}

/* Overlaps grow in proportion to the pressure, so the cost falls by twice their energy over it. */
double snug_hard_cost(const snug_model *self) {
  double cost = snug_model_cost(self, self->now.values);
  return cost + 2 * (self->now.energy / self->pressure - cost);
}

bool snug_harden(snug_model *self, double to_beat) {
  double pressure = self->pressure, padding = self->padding;
  bool valid = false;
  self->padding = FIRST_PADDING;
  while (!valid && self->pressure > 1e-3 * FIRST_PADDING && snug_model_continues(self)) {
    self->pressure /= 8;
    snug_relax(self, INFINITY);
    valid = snug_model_is_valid(self);
    if (snug_hard_cost(self) >= to_beat) {
      break;
    }
    /* When rounding stalls the descent, a wider padding still clears what is left. */
    if (!valid && self->pressure < 100 * FIRST_PADDING && self->worst < 1e-2) {
      double lowest = self->pressure;
      self->pressure = 0;
      self->padding = snug_max(self->padding, 2 * self->worst);
      self->now.values[0] += (self->forms->instance->goal == SNUG_SPARSE ? -1 : 1) * 2 *
                             self->padding * sqrt(self->now.count);
      self->now.values[1] += 2 * self->padding * sqrt(self->now.count);
      snug_relax(self, INFINITY);
      valid = snug_model_is_valid(self);
      self->pressure = lowest;
    }
  }
  self->pressure = pressure;
  self->padding = padding;
  return valid && snug_model_cost(self, self->now.values) < to_beat;
}
