#include "rect/goals/method.h"

#include "rect/goals/goals.h"
#include "rect/goals/start.h"
#include "rect/goals/tuning.h"
#include "search/bounds.h"

bool snug_beam_solve(snug_run *run, const snug_instance *instance, double proof_share,
                     const snug_layout *start, snug_outcome *outcome) {
  snug_rect_workspace workspace;
  if (!snug_workspace_init(run, instance, &workspace)) {
    return false;
  }
  snug_run_charge_setup(run, BEAM_SETUP_WORK_PER_KIND * workspace.rects.kind_count);
  if (start && start->count > 0) {
    workspace.start = start;
    run->seed = snug_seed_after(run->seed, start);
  }
  if (instance->goal == SNUG_FILL) {
    return snug_bound_fill(&run->arena, instance, outcome) && snug_solve_fill(&workspace, outcome);
  }
  return snug_list_misfits(&run->arena, instance, outcome) &&
         (instance->goal == SNUG_BINS ? snug_solve_bins(&workspace, outcome)
                                      : snug_solve_open_size(&workspace, proof_share, outcome));
}
