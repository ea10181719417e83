/* The skyline's perturbation, as one of the searches that take turns on a strip. */
#pragma once

#include "rect/skyline/perturb.h"
#include "rect/workspace.h"

/* It starts zeroed, and is set up at its first turn. */
typedef struct snug_perturbed_strip {
  snug_perturbation *perturbation;
  snug_skyline_solution solution;
} snug_perturbed_strip;

/* Its base weight among the searches; 0 unless the instance is a strip without obstacles. */
double snug_perturbed_strip_weight(const snug_rect_instance *rects);

/* Spends about `work`. `layout` is left empty unless it has reached a new height of its own.
 * Returns false when out of memory. */
bool snug_perturbed_strip_advance(snug_perturbed_strip *self, snug_rect_workspace *workspace,
                                  double work, double kinds_bound, snug_rect_layout *layout);
