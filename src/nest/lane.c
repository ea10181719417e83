#include "nest/lane.h"

#include "nest/finish.h"

snug_lane *snug_lane_make(snug_run *run, snug_arena *arena, const snug_stock *stock) {
  snug_lane *lane = SNUG_NEW(arena, snug_lane, 1);
  if (!lane || !snug_table_init(run, arena, stock, &lane->table)) {
    return NULL;
  }
  lane->filled = SNUG_NEW(arena, double, (size_t)snug_most_sheets(stock));
  bool done = snug_separator_init(arena, &lane->table, &lane->separator) &&
              snug_record_init(arena, stock, &lane->best) &&
              snug_record_init(arena, stock, &lane->draft) &&
              snug_plan_init(arena, stock, &lane->base);
  return done && lane->filled ? lane : NULL;
}

bool snug_lane_offer(snug_lane *lane) {
  snug_plan_copy(lane->table.stock, &lane->draft.plan, &lane->table.plan);
  snug_record_score(lane->table.stock, &lane->draft);
  if (!snug_record_beats(&lane->draft, &lane->best) ||
      !snug_finish(&lane->table, &lane->draft, &lane->out_of_memory)) {
    return false;
  }
  snug_record beaten = lane->best;
  lane->best = lane->draft;
  lane->draft = beaten;
  return true;
}
