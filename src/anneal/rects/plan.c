#include "anneal/rects/plan.h"

#include <string.h>

bool snug_plan_init(snug_plan *self, snug_arena *arena, const snug_blocks *problem,
                    const snug_objective *objective, const snug_copies *start) {
  size_t total = (size_t)problem->total;
  self->problem = problem;
  self->objective = objective;
  self->blocks = SNUG_NEW(arena, snug_rect_block, total);
  self->kept = SNUG_NEW(arena, snug_rect_block, total);
  self->best = SNUG_NEW(arena, snug_rect_block, total);
  self->changed = SNUG_NEW(arena, int, total);
  self->is_changed = SNUG_NEW(arena, bool, total);
  self->numbers = SNUG_NEW(arena, int32_t, total);
  if (arena->failed || !snug_copies_init(arena, problem->instance, &self->layout)) {
    return false;
  }
  snug_copies_assign(&self->layout, start);
  self->scorer = snug_scorer_new(arena, objective, &self->layout);
  for (int i = 0; i < SNUG_RECTS_ALLOWANCES; i++) {
    self->allowances[i] = -snug_log((i + 0.5) / SNUG_RECTS_ALLOWANCES);
  }
  return self->scorer != NULL;
}

void snug_plan_load(snug_plan *self, const snug_rect_block *blocks) {
  const snug_blocks *problem = self->problem;
  for (int i = 0; i < problem->total; i++) {
    self->kept[i] = self->blocks[i] = blocks[i];
  }
  for (int i = 0; i < problem->count; i++) {
    snug_blocks_write(problem, i, &blocks[i], &self->layout);
  }
  self->layout.size = snug_blocks_size_used(problem, blocks);
  self->score = snug_scorer_afresh(self->scorer, &self->layout);
  self->work += snug_scorer_take_work(self->scorer) + SNUG_RECTS_WRITE_WORK * problem->count;
}

static void end_move(snug_plan *self, snug_rect_block *to, const snug_rect_block *from) {
  for (int i = 0; i < self->changed_count; i++) {
    int index = self->changed[i];
    to[index] = from[index];
    self->is_changed[index] = false;
  }
  self->changed_count = 0;
}

void snug_plan_cancel(snug_plan *self) {
  end_move(self, self->blocks, self->kept);
}

static void write_changed(snug_plan *self, const snug_rect_block *blocks) {
  for (int i = 0; i < self->changed_count; i++) {
    int index = self->changed[i];
    snug_blocks_write(self->problem, index, &blocks[index], &self->layout);
    self->numbers[i] = self->problem->copies[index].number;
  }
}

static snug_score score_move(snug_plan *self) {
  write_changed(self, self->blocks);
  if (self->objective->reads_size) {
    self->layout.size = snug_blocks_size_used(self->problem, self->blocks);
    self->work += self->problem->count;
  }
  snug_score score =
      snug_scorer_moved(self->scorer, &self->layout, self->numbers, self->changed_count);
  self->work += snug_scorer_take_work(self->scorer) + SNUG_RECTS_WRITE_WORK * self->changed_count;
  return score;
}

bool snug_plan_try(snug_plan *self, double allowance) {
  snug_score score = score_move(self);
  double change = fabs(score.cost - self->score.cost);
  if (self->probing && change > 0 && isfinite(change)) {
    self->probed_change += change;
    self->probed_moves++;
  }
  snug_score worst_kept = {self->score.cost + allowance, self->score.violation};
  if (self->probing || snug_plan_score_beats(worst_kept, score)) {
    snug_scorer_undo(self->scorer);
    write_changed(self, self->kept);
    snug_plan_cancel(self);
    return false;
  }
  snug_scorer_accept(self->scorer);
  self->score = score;
  end_move(self, self->kept, self->blocks);
  return true;
}

void snug_plan_note_valid(snug_plan *self) {
  if (snug_plan_score_beats(self->score, self->best_score)) {
    self->best_score = self->score;
    memcpy(self->best, self->kept, (size_t)self->problem->total * sizeof *self->best);
    self->work += self->problem->total;
  }
}
