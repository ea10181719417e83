/* Strips give a first layout. Then come passes that join blocks (blocks.c), each twice as broad as
 * the last, until one is a proof, and between them moves (moves.c). On the way the table (table.c)
 * is built, if it is small enough. It solves the problem where copies are ample, and otherwise
 * guides and bounds the passes. */
#include "rect/knapsack/method.h"

#include "rect/knapsack/moves.h"
#include "rect/knapsack/tuning.h"
#include "rect/sheets/strips.h"
#include "search/best.h"
#include "search/bounds.h"

#include <string.h>

typedef struct search {
  snug_knapsack sheet;
  snug_cut_table table;
  snug_block_moves moves;
  snug_best best;
  snug_rect_placement *trial;
  int32_t *counts; /* by kind, for any use */
  double bound;    /* for the kinds */
} search;

static bool write_layout(const void *source, snug_arena *arena, snug_layout *layout) {
  const snug_knapsack *sheet = source;
  return snug_rect_write_placements(arena, sheet->rects, NULL, sheet->placements, sheet->count,
                                    layout);
}

/* Takes in a bound for the kinds, and reports the sheet's layout if it is new. */
static void record(search *self, double bound) {
  const snug_knapsack *sheet = &self->sheet;
  snug_outcome *outcome = self->best.outcome;
  self->bound = snug_min(self->bound, snug_max(bound, sheet->value));
  if (sheet->rule.is_exact && self->bound < 0) {
    outcome->infeasible = true;
  } else if (sheet->rule.is_exact) {
    outcome->bound = self->bound;
  }
  snug_quality quality = {.cost = -sheet->value};
  if (sheet->value >= 0 && snug_quality_beats(quality, self->best.quality)) {
    snug_best_record(&self->best, quality);
  }
}

/* Makes the first so many placements of the trial the sheet's layout, if they are better. */
static void consider_trial(search *self, uint32_t count) {
  snug_knapsack *sheet = &self->sheet;
  memset(self->counts, 0, sheet->rects->kind_count * sizeof *self->counts);
  for (uint32_t i = 0; i < count; i++) {
    self->counts[self->trial[i].orientation / 2]++;
  }
  double value = 0;
  for (uint32_t kind = 0; kind < sheet->rects->kind_count; kind++) {
    if ((uint32_t)self->counts[kind] < sheet->rects->kinds[kind].required) {
      return;
    }
    value += self->counts[kind] * sheet->values[kind];
  }
  if (value > sheet->value) {
    memcpy(sheet->placements, self->trial, count * sizeof *self->trial);
    sheet->count = count;
    sheet->value = value;
  }
}

/* This and the other functions that return a bool return false when out of memory. */
static bool try_strips(search *self) {
  snug_knapsack *sheet = &self->sheet;
  snug_sheet_request request = {.values = sheet->values, .demand = sheet->demand};
  snug_searcher searcher = {.run = sheet->run};
  bool suits =
      snug_strips_keep(&sheet->rule) && sheet->rects->kind_count <= KNAPSACK_MOST_KINDS_FOR_STRIPS;
  for (int axis = 0; suits && axis < 2; axis++) {
    uint32_t count = 0;
    if (sheet->rule.may_start[axis] &&
        !snug_fill_with_strips(sheet->rects, &request, snug_strips_for(&sheet->rule, axis),
                               &searcher, self->trial, &count)) {
      return false;
    }
    consider_trial(self, count);
  }
  sheet->work += searcher.work;
  return true;
}

static bool is_time_for_table(const search *self) {
  const snug_run *run = self->sheet.run;
  double left = snug_min(run->work_left, KNAPSACK_WORK_A_SECOND * (run->deadline - snug_clock()));
  return !self->table.layers && run->work_done >= KNAPSACK_SHARE_BEFORE_TABLE * self->table.work &&
         self->table.work <= KNAPSACK_TABLE_SHARE * left;
}

static bool build_table(search *self) {
  snug_knapsack *sheet = &self->sheet;
  if (!snug_cut_table_build(&sheet->run->arena, sheet, &self->table)) {
    return false;
  }
  if (self->table.outside) {
    memcpy(self->counts, sheet->demand, sheet->rects->kind_count * sizeof *self->counts);
    consider_trial(self, snug_cut_table_lay(&self->table, sheet, self->counts, self->trial));
    record(self, self->table.bound);
  }
  return true;
}

static bool goes_on(search *self) {
  bool is_open = self->bound >= 0 && self->sheet.value < self->bound * (1 - SNUG_SAME_COST);
  return snug_knapsack_continues(&self->sheet) && is_open;
}

static const snug_cut_table *built_table(const search *self) {
  return self->table.outside ? &self->table : NULL;
}

static bool make_moves(search *self, double work) {
  const snug_block_tree *tree = &self->moves.tree;
  double work_limit = self->sheet.run->work_done + work;
  while (tree->count > 0 && tree->count <= KNAPSACK_MOST_TO_MOVE && goes_on(self) &&
         self->sheet.run->work_done < work_limit) {
    if (!snug_move_blocks(&self->moves, &self->sheet, built_table(self))) {
      return false;
    }
    record(self, INFINITY);
  }
  return true;
}

/* The first pass must give the moves a tree, even if that is worse than the strips. */
static bool make_pass(search *self, uint32_t breadth) {
  snug_knapsack *sheet = &self->sheet;
  snug_block_tree *tree = &self->moves.tree;
  snug_pass pass = {built_table(self),
                    breadth,
                    tree->count > 0 ? sheet->value : -1,
                    tree,
                    NULL,
                    KNAPSACK_COPY_WEIGHT,
                    KNAPSACK_SPAN_WEIGHT,
                    NULL};
  double bound = INFINITY, before = sheet->run->work_done;
  if (!snug_join_blocks(sheet->run->arena.allocator, sheet, pass, &bound)) {
    return false;
  }
  record(self, bound);
  return breadth < KNAPSACK_BREADTH_FOR_MOVES ||
         make_moves(self, KNAPSACK_MOVE_WORK * (sheet->run->work_done - before));
}

static bool improve(search *self) {
  bool done = true;
  for (uint32_t breadth = 1; done && breadth <= KNAPSACK_MOST_BREADTH && goes_on(self);) {
    if (is_time_for_table(self)) {
      done = build_table(self);
      /* Narrow passes are cheap, and with the table's guidance may be enough. */
      breadth = 1;
    } else {
      done = make_pass(self, breadth);
      breadth *= 2;
    }
  }
  return done;
}

static double most_on_sheet(const snug_rect_instance *rects) {
  double least_area = INFINITY;
  for (uint32_t kind = 0; kind < rects->kind_count; kind++) {
    least_area = snug_min(least_area, snug_size_area(rects->kinds[kind].size));
  }
  return snug_min(rects->copies, ceil(snug_size_area(rects->space) / least_area));
}

static bool prepare(search *self, snug_arena *arena) {
  snug_knapsack *sheet = &self->sheet;
  const snug_rect_instance *rects = sheet->rects;
  double *values = SNUG_NEW(arena, double, rects->kind_count);
  int32_t *demand = SNUG_NEW(arena, int32_t, rects->kind_count);
  self->counts = SNUG_NEW(arena, int32_t, rects->kind_count);
  self->moves =
      (snug_block_moves){.random = snug_random_stream(sheet->run->seed, 0), .left = self->counts};
  self->moves.free_kinds = SNUG_NEW(arena, bool, rects->kind_count);
  self->moves.tree.nodes = SNUG_NEW(arena, snug_block_node, 2 * (size_t)most_on_sheet(rects));
  self->trial = SNUG_NEW(arena, snug_rect_placement, (size_t)most_on_sheet(rects));
  sheet->placements = SNUG_NEW(arena, snug_rect_placement, (size_t)most_on_sheet(rects));
  for (uint32_t kind = 0; !arena->failed && kind < rects->kind_count; kind++) {
    values[kind] = rects->kinds[kind].value;
    demand[kind] = (int32_t)rects->kinds[kind].count;
    sheet->has_required |= rects->kinds[kind].required > 0;
  }
  sheet->values = values;
  sheet->demand = demand;
  sheet->value = sheet->has_required ? -1 : 0;
  return !arena->failed && snug_cut_table_plan(arena, sheet, &self->table);
}

/* Whether some required item has no kind, so that the kinds do not ask for it. */
static bool lacks_required(const snug_rect_instance *rects) {
  for (int32_t i = 0; i < rects->instance->item_count; i++) {
    if (rects->instance->items[i].min_count > 0 &&
        rects->item_orientations[i] / 2 == SNUG_NO_KIND) {
      return true;
    }
  }
  return false;
}

bool snug_knapsack_solve(snug_run *run, const snug_instance *instance, snug_outcome *outcome) {
  snug_rect_instance rects;
  if (!snug_rect_instance_build(&run->arena, instance, &rects)) {
    return false;
  }
  search self = {.sheet = {&rects, .box = rects.space, .run = run}};
  if (!snug_stage_rule_of(&rects, &self.sheet.rule) || instance->containers->obstacle_count > 0 ||
      rects.kind_count == 0 || rects.kind_count > KNAPSACK_MOST_KINDS ||
      most_on_sheet(&rects) > KNAPSACK_MOST_COPIES || lacks_required(&rects)) {
    outcome->refusal = "cannot build this sheet from blocks";
    return true;
  }
  self.best = snug_best_make(run, SNUG_FILL, outcome, write_layout, &self.sheet);
  if (!snug_bound_fill(&run->arena, instance, outcome) || !prepare(&self, &run->arena) ||
      !try_strips(&self)) {
    return false;
  }
  self.bound = outcome->bound;
  record(&self, INFINITY);
  return (outcome->infeasible || improve(&self)) && snug_best_finish(&self.best);
}
