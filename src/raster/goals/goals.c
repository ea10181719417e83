/* The two ways to pack for any goal by a series of fills: the method `ordered` with the user's
 * options, and the first layout, which is the same with fixed options and short cuts. */
#include "raster/goals/builder.h"

static bool pack(snug_raster_builder *self) {
  switch (self->instance->goal) {
  case SNUG_FILL:
    return snug_raster_fill(self, self->instance->containers[0], &self->outcome->layout);
  case SNUG_BINS:
    return snug_raster_pack_bins(self);
  case SNUG_DISC:
    return snug_raster_pack_disc(self);
  default:
    return snug_raster_pack_open_size(self);
  }
}

static bool solve(snug_raster_builder self) {
  snug_outcome *outcome = self.outcome;
  if (!snug_raster_builder_prepare(&self)) {
    return false;
  }
  if (self.copies > SNUG_MOST_COPIES) {
    outcome->refusal = "takes at most 10000000 copies";
    return true;
  }
  size_t copies = (size_t)self.copies, bins = self.instance->goal == SNUG_BINS ? copies : 0;
  bool done = snug_layout_init(&self.run->arena, copies, bins, &outcome->layout) &&
              (copies == 0 || pack(&self));
  outcome->found = !outcome->refusal;
  return done;
}

bool snug_ordered_solve_any_goal(snug_run *run, const snug_instance *instance,
                                 const snug_paper_options *options, snug_outcome *outcome) {
  if (instance->goal == SNUG_FILL) {
    return snug_ordered_solve(run, instance, options, outcome);
  }
  return solve((snug_raster_builder){
      .run = run, .instance = instance, .options = *options, .outcome = outcome});
}

bool snug_first_layout_solve(snug_run *run, const snug_instance *instance, double resolution,
                             snug_outcome *outcome) {
  snug_paper_options options = {.grid = {resolution, false},
                                .metric = {.pull = RASTER_LOWEST_PULL},
                                .containment = true,
                                .no_overlap = true,
                                .order = {.rule = SNUG_ORDER_AREA},
                                .scan = true};
  return solve((snug_raster_builder){
      .run = run, .instance = instance, .options = options, .quick = true, .outcome = outcome});
}
