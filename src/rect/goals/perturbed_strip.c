/* The perturbation starts from the workspace's sequence and goes its own way, since a layout that
 * another search found has no sequence. It keeps only heights, so a new low is constructed again.
 */
#include "rect/goals/perturbed_strip.h"

#include "rect/box_cost.h"
#include "rect/goals/tuning.h"

#include <string.h>

double snug_perturbed_strip_weight(const snug_rect_instance *rects) {
  bool plain = rects->instance->goal == SNUG_STRIP && rects->containers->obstacle_count == 0 &&
               rects->containers->size.height >= SNUG_UNBOUNDED;
  return plain ? snug_min(BOX_MOST_PERTURB_WEIGHT, BOX_PERTURB_WEIGHT_PER_COPY * rects->copies) : 0;
}

static bool start(snug_perturbed_strip *self, snug_rect_workspace *workspace, double kinds_bound) {
  const snug_rect_instance *rects = &workspace->rects;
  snug_orientation *sequence = SNUG_NEW(&workspace->run->arena, snug_orientation, rects->copies);
  if (!sequence) {
    return false;
  }
  memcpy(sequence, workspace->sequence, rects->copies * sizeof *sequence);
  self->solution = (snug_skyline_solution){sequence, SNUG_UNBOUNDED};
  int64_t least_height = snug_height_below_cost(rects, rects->space.width, kinds_bound) + 1;
  self->perturbation =
      snug_perturbation_make(workspace->run, &workspace->tables, least_height, &self->solution);
  return self->perturbation != NULL;
}

bool snug_perturbed_strip_advance(snug_perturbed_strip *self, snug_rect_workspace *workspace,
                                  double work, double kinds_bound, snug_rect_layout *layout) {
  layout->count = 0;
  if (!self->perturbation && !start(self, workspace, kinds_bound)) {
    return false;
  }
  if (snug_perturbation_advance(self->perturbation, work)) {
    snug_construction plan = {.sequence = self->solution.sequence,
                              .container = workspace->rects.containers[0],
                              .target = SNUG_UNBOUNDED,
                              .excess_limit = INFINITY,
                              .placements = layout->placements};
    snug_built built = snug_construct(&workspace->constructor, &plan);
    snug_run_charge(workspace->run, built.work);
    layout->count = built.placed;
  }
  return true;
}
