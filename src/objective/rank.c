/* Which of two scored layouts is better. lua/snug/objective/init.lua has the same rule. */
#include "objective/objective.h"

#include "search/layout.h"

snug_rank snug_rank_of(const snug_copies *layout, snug_score score) {
  const snug_instance *instance = layout->instance;
  snug_rank rank = {.score = score};
  for (int32_t item = 0; item < instance->item_count; item++) {
    const snug_item *own = &instance->items[item];
    int32_t placed = 0;
    for (int32_t number = layout->first[item]; number < layout->first[item + 1]; number++) {
      placed += snug_copy_is_placed(&layout->copies[number]);
    }
    if (instance->goal == SNUG_FILL) {
      rank.missing += snug_max(own->min_count - placed, 0);
      rank.goal_cost -= placed * own->value;
    } else {
      rank.missing += own->count - placed;
    }
  }
  if (instance->goal == SNUG_BINS) {
    rank.goal_cost = snug_bins_cost(instance, layout->bins, (size_t)layout->bin_count);
  }
  return rank;
}

bool snug_rank_beats(snug_rank one, snug_rank other) {
  snug_quality one_goal = {one.missing, one.goal_cost},
               other_goal = {other.missing, other.goal_cost};
  if (snug_quality_beats(one_goal, other_goal)) {
    return true;
  }
  if (snug_quality_beats(other_goal, one_goal)) {
    return false;
  }
  return snug_quality_beats((snug_quality){one.score.violation, one.score.cost},
                            (snug_quality){other.score.violation, other.score.cost});
}

void snug_report_scored(snug_run *run, const snug_copies *layout, snug_score score) {
  snug_rank rank = snug_rank_of(layout, score);
  if (rank.missing > 0 || isinf(score.cost)) {
    return;
  }
  snug_goal goal = layout->instance->goal;
  double objective = snug_cost_of(goal, rank.goal_cost);
  if (goal == SNUG_STRIP || goal == SNUG_SQUARE) {
    objective = layout->size.y;
  } else if (goal == SNUG_DISC) {
    objective = layout->size.y / 2;
  } else if (goal == SNUG_AREA) {
    objective = layout->size.x * layout->size.y;
  }
  run->score_cost = score.cost;
  snug_run_report(run, objective, NAN, snug_write_copies, layout);
}
