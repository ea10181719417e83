#include "rect/knapsack/filler.h"

#include "rect/knapsack/blocks.h"
#include "rect/knapsack/tuning.h"

bool snug_can_fill_with_cuts(const snug_rect_instance *rects) {
  for (int i = 0; i < rects->instance->container_count; i++) {
    if (rects->containers[i].obstacle_count > 0) {
      return false;
    }
  }
  snug_stage_rule rule;
  return snug_stage_rule_of(rects, &rule);
}

bool snug_fill_with_cuts(const snug_rect_instance *rects, const snug_sheet_request *request,
                         bool prefers_strips, snug_searcher *searcher,
                         snug_rect_placement *placements, uint32_t *count) {
  snug_knapsack sheet = {rects, .box = rects->containers[request->container].size,
                         .values = request->values, .demand = request->demand,
                         .placements = placements};
  snug_stage_rule_of(rects, &sheet.rule);
  if (prefers_strips && snug_strips_keep(&sheet.rule)) {
    int axis = (int)(request->number / 2 % 2);
    axis = sheet.rule.may_start[axis] ? axis : 1 - axis;
    return snug_fill_with_strips(rects, request, snug_strips_for(&sheet.rule, axis), searcher,
                                 placements, count);
  }
  double breadth =
      snug_min(sqrt(request->work / KNAPSACK_WORK_OF_LEAST_PASS), KNAPSACK_MOST_BREADTH);
  double bound = 0;
  snug_pass pass = {.breadth = (uint32_t)ceil(breadth)};
  bool done = snug_join_blocks(searcher->run->arena.allocator, &sheet, pass, &bound);
  searcher->work += sheet.work;
  *count = sheet.count;
  return done;
}
