/* Ruin and recreate, after Gardeyn and Wauters (2022). A searcher sets itself a target just beyond
 * its best layout: sheets that cost less, a smaller box, or a larger offcut. It takes out the parts
 * that no longer fit, and then moves until none waits. For "fill" it simply moves towards value.
 *
 * A move is judged by the weight of the parts that wait. A kind's weight starts as its area and
 * grows while it waits, so that awkward parts go in and easier ones come out. Sheets that are
 * unevenly full count a little in a move's favour, since their free room lies together. The trees
 * always keep every rule, and meet the target. */
#include "rect/guillotine/searcher.h"

#include "base/elementary.h"
#include "rect/box_cost.h"
#include "rect/guillotine/positions.h"
#include "rect/guillotine/read.h"

static snug_goal goal_of(const snug_saw_searcher *self) {
  return self->shared->rects->instance->goal;
}

static double draw_unit(snug_saw_searcher *self) {
  return snug_random_unit(&self->mover.searcher->random);
}

bool snug_saw_searcher_init(snug_arena *arena, const snug_saw_shared *shared,
                            snug_saw_searcher *self) {
  const snug_rect_instance *rects = shared->rects;
  self->shared = shared;
  self->mover.keeps_to_limited = shared->keeps_repeats;
  if (!snug_forest_init(arena, rects, &self->mover.forest) ||
      !snug_cut_layout_init(arena, rects, &self->found) ||
      !snug_cut_layout_init(arena, rects, &self->trial)) {
    return false;
  }
  for (uint32_t kind = 0; kind < rects->kind_count; kind++) {
    self->mover.forest.weights[kind] = snug_saw_base_weight(rects, kind);
    self->mean_weight +=
        self->mover.forest.weights[kind] * rects->kinds[kind].count / rects->copies;
  }
  bool has_many_targets =
      shared->tidies || goal_of(self) == SNUG_AREA || rects->instance->container_count > 1;
  self->patience =
      (has_many_targets ? SAW_SHORT_PATIENCE : SAW_LONG_PATIENCE) * snug_most_parts(rects);
  return true;
}

/* Keeps the forest's layout if it is the searcher's best. */
static void note_layout(snug_saw_searcher *self) {
  snug_cut_layout_of_forest(&self->trial, &self->mover.forest);
  if (snug_cut_layout_beats(&self->trial, &self->found)) {
    snug_cut_layout former = self->found;
    self->found = self->trial;
    self->trial = former;
  }
}

static void limit_last_sheet(snug_saw_searcher *self, snug_size limit) {
  snug_forest *forest = &self->mover.forest;
  if (!forest->limited) {
    forest->limited = forest->sheets.members[forest->sheets.count - 1];
  }
  forest->limit = limit;
  snug_make_sheet_fit(forest, forest->limited, self->mover.searcher->run,
                      self->mover.searcher->worker);
}

static void aim_at_cheaper_sheets(snug_saw_searcher *self) {
  snug_forest *forest = &self->mover.forest;
  self->mover.cost_cap = self->found.quality.cost * (1 - SNUG_SAME_COST);
  while (forest->sheets.count > 0 && forest->totals.cost >= self->mover.cost_cap) {
    uint32_t any = snug_random_below(&self->mover.searcher->random, forest->sheets.count);
    bool takes_any = forest->rects->instance->container_count > 1 && draw_unit(self) < 0.5;
    snug_forest_close(forest,
                      takes_any ? forest->sheets.members[any] : snug_emptiest_sheet(forest));
  }
}

static void aim_at_smaller_box(snug_saw_searcher *self) {
  const snug_rect_instance *rects = self->shared->rects;
  double cost = self->found.quality.cost, stride = draw_unit(self);
  cost -= SAW_STRIDE * stride * stride * stride * snug_max(0, cost - self->shared->kinds_bound);
  snug_widths widths = snug_useful_widths(rects);
  int64_t width = widths.first;
  if (goal_of(self) == SNUG_SQUARE) {
    width = snug_lesser(rects->space.width, snug_height_below_cost(rects, 1, cost));
  } else if (goal_of(self) == SNUG_AREA) {
    double spread = 2 * draw_unit(self) - 1;
    double wanted =
        (double)self->found.extent.width * (1 + SAW_WIDTH_SPREAD * spread * fabs(spread));
    if (draw_unit(self) < SAW_ANY_WIDTH_CHANCE) {
      wanted = (double)widths.first *
               snug_pow((double)widths.last / (double)widths.first, draw_unit(self));
    }
    width = snug_lesser(widths.last, (int64_t)wanted);
    width = snug_widen_at_same_cost(rects, snug_larger(widths.first, width - width % widths.step));
  }
  limit_last_sheet(self, (snug_size){width, snug_height_below_cost(rects, width, cost)});
}

/* Keeps a strip of the last sheet free: larger than the best offcut, or as large with fewer cuts.
 */
static void aim_at_tidier_layout(snug_saw_searcher *self) {
  snug_forest *forest = &self->mover.forest;
  if (goal_of(self) != SNUG_BINS) {
    self->counts_cuts = true;
    limit_last_sheet(self, self->found.extent);
    return;
  }
  snug_size whole = forest->rects->containers[self->found.bins[self->found.bin_count - 1]].size;
  int axis = draw_unit(self) < 0.5;
  axis = snug_first_cuts_may_follow(forest->rule, axis) ? axis : !axis;
  double stride = draw_unit(self);
  double offcut = self->found.offcut + SAW_STRIDE * stride * stride * stride *
                                           (snug_size_area(whole) - self->found.offcut);
  int64_t strip = (int64_t)(offcut / (double)snug_size_along(whole, !axis)) + 1;
  int64_t length = snug_larger(0, snug_size_along(whole, axis) - strip);
  snug_size limit =
      axis == 0 ? (snug_size){length, whole.height} : (snug_size){whole.width, length};
  self->counts_cuts = draw_unit(self) < SAW_FEWER_CUTS_CHANCE;
  if (forest->rule.exact && forest->rule.stages == 1) {
    self->counts_cuts = true;
    limit_last_sheet(self, whole);
  } else {
    limit_last_sheet(self, self->counts_cuts ? self->found.extent : limit);
  }
}

/* Sets a target beyond the best layout, which the forest holds. */
static void aim(snug_saw_searcher *self) {
  self->moves = 0;
  self->counts_cuts = false;
  self->mover.cost_cap = INFINITY;
  self->mover.keeps_sheets = goal_of(self) != SNUG_BINS || self->shared->tidies;
  /* While copies are left out, half of the searchers only try to place them. */
  self->has_target = (self->found.quality.missing == 0 || self->mover.searcher->number % 2 == 1) &&
                     self->found.count > 0 && self->mover.forest.sheets.count > 0;
  if (!self->has_target) {
    return;
  }
  if (self->shared->tidies) {
    aim_at_tidier_layout(self);
  } else if (goal_of(self) == SNUG_BINS) {
    aim_at_cheaper_sheets(self);
  } else if (goal_of(self) != SNUG_FILL) {
    aim_at_smaller_box(self);
  }
}

static void return_to_best(snug_saw_searcher *self) {
  snug_searcher *searcher = self->mover.searcher;
  searcher->out_of_memory |=
      !snug_forest_read(&self->mover.forest, &self->found, 0, searcher->run, searcher->worker);
  aim(self);
}

/* Builds a layout part by part, which as a rule beats shelves. */
static void build_afresh(snug_saw_searcher *self) {
  snug_forest *forest = &self->mover.forest;
  snug_forest_clear(forest);
  self->mover.cost_cap = INFINITY;
  self->mover.keeps_sheets = goal_of(self) != SNUG_BINS;
  if (self->mover.keeps_sheets) {
    snug_forest_new_sheet(forest, 0,
                          forest->rule.axis < 0 ? draw_unit(self) < 0.5 : forest->rule.axis);
    aim(self);
  }
  snug_saw_place_all(&self->mover, self->shared->order);
  note_layout(self);
  if (goal_of(self) == SNUG_BINS || (goal_of(self) != SNUG_FILL && forest->totals.missing == 0)) {
    return_to_best(self);
  }
}

static bool try_move(snug_saw_searcher *self) {
  snug_forest *forest = &self->mover.forest;
  const snug_forest_totals *now = &forest->totals, *before = &forest->saved_totals;
  snug_saw_ruin(&self->mover);
  if (self->counts_cuts) {
    double rounding = self->mean_weight * SNUG_SAME_SUM;
    return snug_saw_recreate(&self->mover, rounding) && now->weight_left_out <= rounding &&
           now->missing <= before->missing && now->cuts <= before->cuts;
  }
  double allowed = -self->mean_weight * snug_log(1 - draw_unit(self));
  if (goal_of(self) == SNUG_FILL) {
    snug_saw_recreate(&self->mover, INFINITY);
    return now->missing != before->missing ? now->missing < before->missing
                                           : now->weight_left_out <= SAW_FILL_HEAT * allowed;
  }
  allowed *= SAW_HEAT;
  return snug_saw_recreate(&self->mover, allowed + SAW_MOST_UNEVEN_GAIN * self->mean_weight) &&
         (now->missing == 0 ||
          now->weight_left_out - SAW_UNEVEN_WORTH * now->unevenness <= allowed);
}

static void raise_weights(snug_saw_searcher *self) {
  snug_forest *forest = &self->mover.forest;
  const snug_index_set *waiting = &forest->waiting_kinds;
  for (uint32_t i = 0; i < waiting->count && i < SAW_KINDS_IN_A_MOVE; i++) {
    uint32_t kind = waiting->members[waiting->count - 1 - i];
    forest->weights[kind] += SAW_WEIGHT_GROWTH * snug_saw_base_weight(forest->rects, kind);
  }
}

static void fade_weights(snug_forest *forest) {
  for (uint32_t kind = 0; kind < forest->rects->kind_count; kind++) {
    double base = snug_saw_base_weight(forest->rects, kind);
    forest->weights[kind] = base + SAW_WEIGHT_MEMORY * (forest->weights[kind] - base);
  }
}

/* Whether the forest may be better than the searcher's best, without working out its positions. */
static bool looks_better(const snug_saw_searcher *self) {
  const snug_forest_totals *totals = &self->mover.forest.totals;
  double missing = (double)totals->missing;
  if (self->counts_cuts) {
    return missing == 0 && totals->cuts < self->found.cuts;
  }
  if (goal_of(self) == SNUG_FILL) {
    return snug_quality_beats((snug_quality){missing, -totals->value}, self->found.quality);
  }
  return missing < self->found.quality.missing + self->has_target;
}

static void step(snug_saw_searcher *self) {
  snug_forest *forest = &self->mover.forest;
  forest->work += SAW_MOVE_WORK;
  snug_forest_begin(forest);
  bool is_kept = try_move(self);
  (is_kept ? snug_forest_keep : snug_forest_undo)(forest);
  if (is_kept && looks_better(self)) {
    note_layout(self);
    if (!self->counts_cuts) {
      /* Tidying needs the last bin as the last sheet, and no sheet left empty. */
      (self->shared->tidies ? return_to_best : aim)(self);
    }
  }
  if (goal_of(self) != SNUG_FILL) {
    raise_weights(self);
  }
  if (++self->moves > self->patience) {
    self->patience *= SAW_PATIENCE_GROWTH;
    bool may_rebuild = goal_of(self) != SNUG_BINS && !self->shared->tidies &&
                       snug_most_parts(forest->rects) <= SAW_MOST_PARTS_TO_REBUILD;
    (may_rebuild && draw_unit(self) < 0.5 ? build_afresh : return_to_best)(self);
  }
}

static bool is_at_bound(const snug_saw_searcher *self) {
  return !self->shared->tidies &&
         snug_quality_reaches(self->found.quality, self->shared->kinds_bound, SNUG_SAME_COST);
}

void snug_saw_search(const void *context, snug_searcher *searcher) {
  const snug_saw_shared *shared = context;
  snug_saw_searcher *self = searcher->state;
  snug_forest *forest = &self->mover.forest;
  self->mover.searcher = searcher;
  forest->work = 0;
  bool is_behind = shared->tidies ? snug_cut_layout_beats(&shared->best, &self->found)
                                  : snug_quality_beats(shared->best.quality, self->found.quality);
  if (is_behind) {
    snug_cut_layout_copy(&self->found, &shared->best);
    bool rebuilds = !self->has_begun && !shared->tidies && searcher->number % 2 == 0 &&
                    snug_most_parts(shared->rects) <= SAW_MOST_PARTS_TO_REBUILD;
    (rebuilds ? build_afresh : return_to_best)(self);
    self->has_begun = true;
  }
  double round_work = SAW_ROUND_WORK + SAW_ROUND_WORK_PER_PART * shared->best.count, next_poll = 0;
  round_work = snug_min(round_work, searcher->run->work_left / SAW_SEARCHERS);
  while (forest->work < round_work && !searcher->out_of_memory && !is_at_bound(self)) {
    if (forest->work >= next_poll) {
      next_poll = forest->work + SAW_WORK_PER_POLL;
      if (!snug_searcher_continues(searcher)) {
        break;
      }
    }
    step(self);
  }
  fade_weights(forest);
  searcher->work = forest->work + SAW_MOVE_WORK;
}
