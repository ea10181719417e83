/* Limited-memory BFGS. The optimiser remembers its last few moves, and how the gradient changed
 * over each. From those it estimates the function's curvature, which turns the gradient into a
 * better direction. It then shortens the step along that direction until the value falls enough.
 * `x`, `value` and `gradient` always belong together, and no step raises the value. */
#include "base/lbfgs.h"

#include <math.h>
#include <string.h>

enum { MOST_BACKTRACKS = 12 };
/* A step must gain this share of what the slope promises. */
static const double ENOUGH_DECREASE = 1e-4;
/* A backtrack keeps between these shares of the step. */
static const double LEAST_KEPT = 0.05, MOST_KEPT = 0.5;
/* With nothing remembered, a step is the gradient times the scale. It grows where the function is
 * flat, which is where its curvature is below FLAT times the squared change of the gradient. */
static const double FIRST_SCALE = 0.2, SCALE_GROWTH = 4, MOST_SCALE = 1e12, FLAT = 1e-9;

/* Two doubles that one instruction handles together. */
typedef double pair __attribute__((vector_size(16), aligned(8), may_alias));

bool snug_lbfgs_init(snug_arena *arena, size_t capacity, snug_lbfgs *self) {
  self->gradient = SNUG_NEW(arena, double, capacity);
  self->trial = SNUG_NEW(arena, double, capacity);
  self->trial_gradient = SNUG_NEW(arena, double, capacity);
  self->direction = SNUG_NEW(arena, double, capacity);
  for (int i = 0; i < SNUG_LBFGS_MEMORY; i++) {
    self->moves[i] = SNUG_NEW(arena, double, capacity);
    self->changes[i] = SNUG_NEW(arena, double, capacity);
  }
  return !arena->failed;
}

/* The order of the sums is fixed, so every processor gives the same result. */
static double dot(const double *a, const double *b, int size) {
  pair low = {0, 0}, high = {0, 0};
  int i = 0;
  for (; i + 4 <= size; i += 4) {
    low += *(const pair *)(a + i) * *(const pair *)(b + i);
    high += *(const pair *)(a + i + 2) * *(const pair *)(b + i + 2);
  }
  double sum = (low[0] + high[0]) + (low[1] + high[1]);
  for (; i < size; i++) {
    sum += a[i] * b[i];
  }
  return sum;
}

/* Sets `to` to a + factor * b. */
static void combine(double *to, const double *a, double factor, const double *b, int size) {
  int i = 0;
  for (; i + 2 <= size; i += 2) {
    *(pair *)(to + i) = *(const pair *)(a + i) + factor * *(const pair *)(b + i);
  }
  if (i < size) {
    to[i] = a[i] + factor * b[i];
  }
}

double snug_largest_magnitude(const double *values, int count) {
  double largest = 0;
  for (int i = 0; i < count; i++) {
    largest = fabs(values[i]) > largest ? fabs(values[i]) : largest;
  }
  return largest;
}

void snug_lbfgs_restart(snug_lbfgs *self, double *x, int size, bool remember) {
  self->x = x;
  self->size = size;
  if (!remember) {
    self->stored = 0;
    self->scale = FIRST_SCALE;
  }
  self->value = self->function(self->context, x, self->gradient);
}

/* Multiplies the gradient by the inverse of the estimated curvature, by the two-loop recursion. The
 * result points uphill. */
static void find_direction(snug_lbfgs *self) {
  double shares[SNUG_LBFGS_MEMORY] = {0}, *direction = self->direction;
  int size = self->size, stored = self->stored;
  memcpy(direction, self->gradient, (size_t)size * sizeof *direction);
  for (int age = 0; age < stored; age++) {
    int i = (self->newest + SNUG_LBFGS_MEMORY - age) % SNUG_LBFGS_MEMORY;
    shares[age] = dot(self->moves[i], direction, size) / self->curvatures[i];
    combine(direction, direction, -shares[age], self->changes[i], size);
  }
  combine(direction, direction, self->scale - 1, direction, size);
  for (int age = stored - 1; age >= 0; age--) {
    int i = (self->newest + SNUG_LBFGS_MEMORY - age) % SNUG_LBFGS_MEMORY;
    double correction = dot(self->changes[i], direction, size) / self->curvatures[i];
    combine(direction, direction, shares[age] - correction, self->moves[i], size);
  }
}

/* Moves to the trial point, and remembers the move in place of the oldest. */
static void accept(snug_lbfgs *self, double value) {
  int size = self->size, i = (self->newest + 1) % SNUG_LBFGS_MEMORY;
  combine(self->moves[i], self->trial, -1, self->x, size);
  combine(self->changes[i], self->trial_gradient, -1, self->gradient, size);
  double curvature = dot(self->moves[i], self->changes[i], size);
  double change = dot(self->changes[i], self->changes[i], size);
  if (curvature > FLAT * change && change > 0) {
    self->newest = i;
    self->curvatures[i] = curvature;
    self->stored = self->stored < SNUG_LBFGS_MEMORY ? self->stored + 1 : SNUG_LBFGS_MEMORY;
    self->scale = curvature / change;
  } else {
    self->stored = 0;
    self->scale = fmin(SCALE_GROWTH * self->scale, MOST_SCALE);
  }
  memcpy(self->x, self->trial, (size_t)size * sizeof *self->x);
  double *spare = self->gradient;
  self->gradient = self->trial_gradient;
  self->trial_gradient = spare;
  self->value = value;
}

bool snug_lbfgs_step(snug_lbfgs *self, double longest) {
  find_direction(self);
  self->work += 100 + self->size * (4 + 0.9 * self->stored);
  double slope = dot(self->direction, self->gradient, self->size);
  double length = fmin(1, longest / snug_largest_magnitude(self->direction, self->size));
  for (int tries = 0; slope > 0 && tries < MOST_BACKTRACKS; tries++) {
    combine(self->trial, self->x, -length, self->direction, self->size);
    double value = self->function(self->context, self->trial, self->trial_gradient);
    if (value < self->value - ENOUGH_DECREASE * length * slope) {
      accept(self, value);
      return true;
    }
    /* The next trial is at the bottom of the parabola that fits what is known. */
    double lowest = slope * length / (2 * (value - self->value + slope * length));
    length *= fmax(LEAST_KEPT, fmin(MOST_KEPT, lowest));
  }
  /* The remembered moves may have misled it, so the plain gradient gets one more try. */
  bool had_memory = self->stored > 0;
  self->stored = 0;
  self->scale = FIRST_SCALE;
  return had_memory;
}
