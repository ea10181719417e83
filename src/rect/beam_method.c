#include "rect/beam_method.h"

#include "geom/fill_bound.h"
#include "rect/goals.h"

bool snug_beam_solve(snug_run *run, const snug_instance *instance, double proof_share,
                     snug_outcome *outcome) {
  snug_packing packing;
  if (!snug_packing_init(run, instance, &packing)) {
    return false;
  }
  if (instance->goal == SNUG_FILL) {
    return snug_bound_fill(&run->arena, instance, outcome) && snug_fill_box(&packing, outcome);
  }
  return snug_list_misfits(&run->arena, instance, outcome) &&
         (instance->goal == SNUG_BINS ? snug_fill_bins(&packing, outcome)
                                      : snug_enclose(&packing, proof_share, outcome));
}
