/* A local optimiser: limited-memory BFGS with a backtracking line search. It knows nothing of
 * packing, and goes one step at a time, so that its caller can watch and change the function. */
#pragma once

#include "base/arena.h"

enum { SNUG_LBFGS_MEMORY = 6 };

/* Returns the value at `x`, and writes its gradient. */
typedef double snug_function(void *context, const double *x, double *gradient);

typedef struct snug_lbfgs {
  snug_function *function;
  void *context;
  int size;
  double *x; /* the caller's; the optimiser moves it */
  double value, *gradient;
  double work; /* its own, without the function's */

  /* Private. */
  double *trial, *trial_gradient, *direction;
  double *moves[SNUG_LBFGS_MEMORY], *changes[SNUG_LBFGS_MEMORY];
  double curvatures[SNUG_LBFGS_MEMORY], scale;
  int stored, newest; /* how many moves are remembered, and the index of the last */
} snug_lbfgs;

/* Makes room for `capacity` variables. The caller sets `function` and `context`. */
bool snug_lbfgs_init(snug_arena *arena, size_t capacity, snug_lbfgs *self);

/* Evaluates at `x`. With `remember`, what was learnt of the curvature is kept, and the size must
 * not have changed. */
void snug_lbfgs_restart(snug_lbfgs *self, double *x, int size, bool remember);

/* Moves no variable by more than `longest`. Returns false when it can go no lower. */
bool snug_lbfgs_step(snug_lbfgs *self, double longest);

double snug_largest_magnitude(const double *values, int count);
