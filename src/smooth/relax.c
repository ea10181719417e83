/* The local search. Relaxing lets L-BFGS lower a world's energy, and lists the contacts again
 * whenever the bodies have moved too far. Under pressure, a relaxed state still has small overlaps.
 * Hardening removes them: it pads every distance, and relaxes under ever less pressure until what
 * overlap remains lies within the padding. Only such a valid state ever becomes a layout. */
#include "smooth/relax.h"

bool snug_smooth_continues(snug_smooth_world *self) {
  bool is_new_round = self->work < self->polled_at;
  if (is_new_round || self->work > self->polled_at + SMOOTH_WORK_PER_POLL) {
    self->polled_at = self->work;
    snug_run_continues(self->run, self->worker);
  }
  return self->work < self->work_limit && !self->out_of_memory && !snug_run_stopped(self->run);
}

bool snug_smooth_is_valid(const snug_smooth_world *self) {
  double least_clearance = self->instance->cluster_count > 1 ? self->scaled->gap : 0;
  bool clusters_apart =
      self->instance->goal != SNUG_SPARSE || self->now.values[SMOOTH_SIZE] >= least_clearance;
  return self->worst <= self->padding && self->listed && self->growth == 1 &&
         !self->out_of_memory && clusters_apart;
}

/* Lines get new variables from a new list, so the optimiser keeps what it has learnt of the
 * curvature only if there are no lines before or after. */
static void relist_contacts(snug_smooth_world *self) {
  int without_lines = self->first_body + self->stride * self->now.count;
  bool had_lines = self->variable_count > without_lines;
  snug_smooth_list_contacts(self);
  bool remember = !had_lines && self->variable_count == without_lines;
  snug_lbfgs_restart(&self->optimiser, self->now.values, self->variable_count, remember);
}

static void relax_within(snug_smooth_world *self, double target, int most_steps) {
  snug_lbfgs *optimiser = &self->optimiser;
  if (!snug_smooth_continues(self)) {
    /* Even listing the contacts is dear, so the state is left unmeasured, and is not valid. */
    self->now.energy = self->worst = INFINITY;
    return;
  }
  if (!self->listed) {
    snug_smooth_list_contacts(self);
  }
  snug_lbfgs_restart(optimiser, self->now.values, self->variable_count, false);
  double last_reviewed = optimiser->value;
  double settled = isinf(target) ? SMOOTH_SETTLED : SMOOTH_SETTLED_HOP;
  /* After a step that fails, the bodies and `worst` are those of a rejected trial. */
  bool bodies_are_current = true, goes_on = true;
  for (int step = 1; goes_on && step <= most_steps && snug_smooth_continues(self); step++) {
    if (self->pressure == 0 && bodies_are_current && self->worst <= self->padding) {
      break;
    }
    double before = optimiser->value;
    goes_on = snug_lbfgs_step(optimiser, SMOOTH_LONGEST_MOVE);
    bodies_are_current = optimiser->value < before;
    if (bodies_are_current && snug_smooth_contacts_are_stale(self)) {
      relist_contacts(self);
      last_reviewed += snug_max(0, optimiser->value - before); /* new contacts are no setback */
    }
    if (step % SMOOTH_STEPS_PER_REVIEW == 0) {
      double force = self->pressure > 0 ? self->pressure / sqrt(self->now.count + 1) : self->worst;
      double gain = last_reviewed - optimiser->value;
      goes_on &= snug_largest_magnitude(optimiser->gradient, optimiser->size) > settled * force;
      goes_on &= optimiser->value - target <= SMOOTH_REVIEWS_AHEAD * gain;
      last_reviewed = optimiser->value;
    }
    self->work += optimiser->work;
    optimiser->work = 0;
  }
  self->now.energy = optimiser->value;
  if (!bodies_are_current) {
    self->now.energy = snug_smooth_energy(self, self->now.values, optimiser->gradient);
  }
}

void snug_smooth_relax(snug_smooth_world *self, double target) {
  relax_within(self, target, SMOOTH_RELAX_STEPS + SMOOTH_RELAX_STEPS_PER_BODY * self->now.count);
}

/* Overlaps grow in proportion to the pressure, so they have lowered the cost by twice their energy
 * over the pressure. */
double snug_smooth_hard_cost(const snug_smooth_world *self) {
  double cost = snug_smooth_cost(self, self->now.values);
  return cost + 2 * (self->now.energy / self->pressure - cost);
}

/* When rounding stalls the descent, a wider padding still clears the overlap that is left. The
 * container gives way by the padding of one row of bodies. */
static void relax_with_more_padding(snug_smooth_world *self) {
  double pressure = self->pressure;
  self->pressure = 0;
  self->padding = snug_max(self->padding, 2 * self->worst);
  double slack = 2 * self->padding * sqrt(self->now.count);
  self->now.values[SMOOTH_SIZE] += self->instance->goal == SNUG_SPARSE ? -slack : slack;
  self->now.values[SMOOTH_HEIGHT] += slack;
  snug_smooth_relax(self, INFINITY);
  self->pressure = pressure;
}

bool snug_smooth_harden(snug_smooth_world *self, double to_beat) {
  double pressure = self->pressure, padding = self->padding;
  bool valid = false;
  self->padding = SNUG_SMOOTH_PADDING;
  while (!valid && self->pressure > SMOOTH_LEAST_PRESSURE * SNUG_SMOOTH_PADDING &&
         snug_smooth_continues(self)) {
    self->pressure /= SMOOTH_PRESSURE_DROP;
    snug_smooth_relax(self, INFINITY);
    valid = snug_smooth_is_valid(self);
    if (snug_smooth_hard_cost(self) >= to_beat) {
      break;
    }
    if (!valid && self->pressure < SMOOTH_STALL_PRESSURE * SNUG_SMOOTH_PADDING &&
        self->worst < SMOOTH_STALL_OVERLAP) {
      relax_with_more_padding(self);
      valid = snug_smooth_is_valid(self);
    }
  }
  self->pressure = pressure;
  self->padding = padding;
  return valid && snug_smooth_cost(self, self->now.values) < to_beat;
}

bool snug_smooth_harden_roughly(snug_smooth_world *self, double to_beat) {
  double pressure = self->pressure, padding = self->padding;
  self->padding = SMOOTH_ROUGH_PADDING;
  do {
    self->pressure /= SMOOTH_ROUGH_PRESSURE_DROP;
    relax_within(self, INFINITY, SMOOTH_ROUGH_STEPS);
  } while (self->worst > self->padding && self->pressure > SMOOTH_LEAST_PRESSURE * self->padding &&
           snug_smooth_continues(self));
  bool valid = snug_smooth_is_valid(self);
  self->pressure = pressure;
  self->padding = padding;
  return valid && snug_smooth_cost(self, self->now.values) < to_beat;
}

bool snug_smooth_spread(snug_smooth_world *self) {
  if (self->instance->goal != SNUG_DISC || !self->scaled->all_circles || !self->listed ||
      self->overflowed || self->out_of_memory) {
    return false;
  }
  double factor = 1, radius = 0;
  for (int i = 0; i < self->contact_count; i++) {
    snug_smooth_contact contact = self->contacts[i];
    double needed = snug_smooth_form_of(self, contact.one)->radius +
                    snug_smooth_form_of(self, contact.other)->radius + contact.distance;
    snug_vec between = snug_sub(snug_smooth_position(self, contact.one),
                                snug_smooth_position(self, contact.other));
    factor = snug_max(factor, needed / snug_length(between));
  }
  if (isinf(factor)) {
    return false;
  }
  for (int i = 0; i < self->now.count; i++) {
    snug_vec position = snug_times(snug_smooth_position(self, i), factor);
    snug_smooth_set_position(self, i, position);
    radius = snug_max(radius, snug_length(position) + snug_smooth_form_of(self, i)->radius);
  }
  self->now.values[SMOOTH_SIZE] = 2 * (radius + self->scaled->margin);
  self->work += 8.0 * (self->contact_count + self->now.count);
  return true;
}
