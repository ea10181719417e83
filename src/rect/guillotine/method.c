/* The start and shelves give a first layout. Then searchers improve it in rounds (searcher.c), and
 * each goes on from the best layout whenever that beats its own. The bounds are those for layouts
 * with any cuts, which hold all the more for these. */
#include "rect/guillotine/method.h"

#include "rect/bounds/bin_bounds.h"
#include "rect/bounds/capacity.h"
#include "rect/box_cost.h"
#include "rect/guillotine/read.h"
#include "rect/guillotine/searcher.h"
#include "rect/guillotine/shelves.h"
#include "search/best.h"
#include "search/bounds.h"

#include <string.h>

typedef struct search {
  snug_run *run;
  snug_rect_instance rects;
  snug_saw_shared shared;
  snug_best best;
  snug_cut_layout trial;
  snug_bin_bounds bin_bounds;
  snug_rounds rounds;
} search;

static bool write_layout(const void *source, snug_arena *arena, snug_layout *layout) {
  const search *self = source;
  const snug_cut_layout *best = &self->shared.best;
  snug_goal goal = self->rects.instance->goal;
  if (goal == SNUG_BINS) {
    layout->bins = SNUG_NEW(arena, int32_t, best->bin_count);
    if (!layout->bins) {
      return false;
    }
    layout->bin_count = best->bin_count;
    memcpy(layout->bins, best->bins, best->bin_count * sizeof *best->bins);
  } else if (goal != SNUG_FILL) {
    layout->size = snug_box_true_size(&self->rects, best->extent);
  }
  return snug_rect_write_placements(arena, &self->rects, NULL, best->placements, best->count,
                                    layout);
}

static void consider(search *self, const snug_cut_layout *layout) {
  if (snug_cut_layout_beats(layout, &self->shared.best)) {
    snug_cut_layout_copy(&self->shared.best, layout);
    if (snug_quality_beats(layout->quality, self->best.quality)) {
      snug_best_record(&self->best, layout->quality);
    }
  }
}

static bool set_bounds(search *self, snug_outcome *outcome) {
  const snug_rect_instance *rects = &self->rects;
  snug_arena *arena = &self->run->arena;
  if (rects->instance->goal == SNUG_FILL) {
    if (!snug_bound_fill(arena, rects->instance, outcome)) {
      return false;
    }
    double value = outcome->bound;
    bool done = snug_bound_value(arena->allocator, rects, &value);
    outcome->bound = rects->equivalent ? value : outcome->bound;
    self->shared.kinds_bound = -value;
    return done;
  }
  if (!snug_list_misfits(arena, rects->instance, outcome)) {
    return false;
  }
  if (rects->instance->goal == SNUG_BINS) {
    bool done = snug_bound_bins(arena, rects, &self->bin_bounds, outcome);
    self->shared.kinds_bound = self->bin_bounds.kinds_bound;
    return done;
  }
  self->shared.kinds_bound = snug_least_box_cost(rects);
  double bound = snug_true_box_bound(rects, self->shared.kinds_bound);
  outcome->infeasible |= isinf(bound);
  outcome->bound = isinf(bound) ? NAN : bound;
  return true;
}

/* The largest kinds come first, or for "fill" those with the most value for their area. */
static bool order_kinds(search *self) {
  const snug_rect_instance *rects = &self->rects;
  snug_keyed *sorted = SNUG_NEW(&self->run->arena, snug_keyed, rects->kind_count);
  uint32_t *order = SNUG_NEW(&self->run->arena, uint32_t, rects->kind_count);
  if (!sorted || !order) {
    return false;
  }
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    double area = snug_size_area(rects->kinds[i].size);
    double priority = rects->instance->goal == SNUG_FILL ? rects->kinds[i].value / area : area;
    sorted[i] = (snug_keyed){snug_key_of_double(-priority), i};
  }
  bool done = snug_sort_keyed(self->run->arena.allocator, sorted, rects->kind_count);
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    order[i] = sorted[i].index;
  }
  self->shared.order = order;
  return done;
}

/* Offers the shelves every required copy, and the best others up to so much area in all. */
static void begin_shelves(search *self, snug_shelves *shelves, double area) {
  const snug_rect_instance *rects = &self->rects;
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    area -= rects->kinds[i].required * snug_size_area(rects->kinds[i].size);
  }
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    const snug_rect_kind *kind = &rects->kinds[self->shared.order[i]];
    double others = snug_min(kind->count - kind->required,
                             ceil(snug_max(0, area) / snug_size_area(kind->size)));
    shelves->supply[self->shared.order[i]] = kind->required + (uint32_t)others;
    area -= others * snug_size_area(kind->size);
  }
  snug_shelves_begin(shelves, &self->trial);
}

static void end_shelves(search *self, snug_shelves *shelves) {
  const snug_rect_instance *rects = &self->rects;
  /* The supply is used up, and now counts the copies placed. */
  memset(shelves->supply, 0, rects->kind_count * sizeof *shelves->supply);
  for (uint32_t i = 0; i < self->trial.count; i++) {
    shelves->supply[self->trial.placements[i].orientation / 2]++;
  }
  int64_t missing = 0;
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    missing += snug_larger(0, (int64_t)rects->kinds[i].required - shelves->supply[i]);
  }
  snug_cut_layout_measure(&self->trial, rects, missing);
  consider(self, &self->trial);
  snug_run_charge_setup(self->run, shelves->work);
  shelves->work = 0;
}

/* Uses the container that is at `first` in the order of price, and then the others in that order.
 */
static void shelve_bins(search *self, snug_shelves *shelves, int first) {
  const snug_instance *instance = self->rects.instance;
  for (int i = 0; i < instance->container_count; i++) {
    int container = (int)self->bin_bounds.by_price[i == 0 ? first : i - (i <= first)].index;
    int32_t left = instance->containers[container].count;
    while (left > 0 && snug_shelves_fill(shelves, self->run, container,
                                         self->rects.containers[container].size, &self->trial)) {
      left--;
    }
  }
}

/* The box of an open size for the try with this number. Shelves grow longer from try to try, and
 * in the end they are as long as the container allows. */
static snug_size box_for_shelves(const search *self, int axis, int number) {
  const snug_rect_instance *rects = &self->rects;
  snug_size box = rects->space;
  bool is_strip = rects->instance->goal == SNUG_STRIP;
  if (is_strip && axis == 1) {
    return box;
  }
  double length = is_strip ? rects->area / (double)box.width : sqrt(rects->area);
  length *= 1 + SAW_FIRST_BOX_GROWTH * (ldexp(1, number) - 1);
  int64_t *side = axis == 1 ? &box.width : &box.height, longest = 0;
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    const snug_rect_kind *kind = &rects->kinds[i];
    longest =
        snug_larger(longest, kind->turns ? kind->size.height : snug_size_along(kind->size, !axis));
  }
  *side = snug_lesser(*side, snug_larger(longest, (int64_t)snug_min(ceil(length), (double)*side)));
  return box;
}

static bool wants_more_shelves(const search *self, int number, int useful_tries) {
  enum { MOST_TRIES = 48 };
  bool is_open = self->best.goal != SNUG_BINS && self->best.goal != SNUG_FILL;
  if (isinf(self->best.quality.missing)) {
    return true;
  }
  if (self->best.quality.missing > 0) {
    return number < (is_open ? MOST_TRIES : useful_tries) &&
           snug_run_continues_despite_effort(self->run);
  }
  return number < useful_tries && self->run->work_done < SAW_FIRST_LAYOUT_WORK &&
         snug_run_continues(self->run, 0);
}

static bool try_shelves(search *self, int axis) {
  /* For "fill", the area on offer as a share of the container's. */
  static const double OFFERS[] = {1, 0, 1.5, 3};
  const snug_rect_instance *rects = &self->rects;
  snug_goal goal = rects->instance->goal;
  int tries = goal == SNUG_BINS                 ? rects->instance->container_count
              : goal == SNUG_FILL               ? (int)(sizeof OFFERS / sizeof *OFFERS)
              : goal == SNUG_STRIP && axis == 1 ? 1
                                                : SAW_FIRST_BOXES;
  if (!wants_more_shelves(self, 0, tries)) {
    return true;
  }
  snug_arena scratch = snug_arena_make(self->run->arena.allocator);
  snug_shelves shelves;
  bool done = snug_shelves_init(&scratch, rects, axis, &shelves);
  for (int i = 0; done && wants_more_shelves(self, i, tries); i++) {
    begin_shelves(self, &shelves, goal == SNUG_FILL ? OFFERS[i] * snug_size_area(rects->space) : 0);
    if (goal == SNUG_BINS) {
      shelve_bins(self, &shelves, i);
    } else {
      snug_size box = goal == SNUG_FILL ? rects->space : box_for_shelves(self, axis, i);
      snug_shelves_fill(&shelves, self->run, 0, box, &self->trial);
    }
    end_shelves(self, &shelves);
  }
  snug_arena_release(&scratch);
  return done;
}

/* Reads the start, and adds what it lacks. If parts drop out, the kerf may have grown, so a second
 * reading forgives overlaps of that much. */
static bool try_start(search *self, const snug_layout *start) {
  const snug_rect_instance *rects = &self->rects;
  snug_arena scratch = snug_arena_make(self->run->arena.allocator);
  snug_cut_layout rounded;
  snug_searcher searcher = {self->run, .random = snug_random_stream(self->run->seed, 0)};
  snug_saw_mover mover = {
      .searcher = &searcher, .cost_cap = INFINITY, .keeps_sheets = self->best.goal != SNUG_BINS};
  snug_forest *forest = &mover.forest;
  bool done = snug_cut_layout_init(&scratch, rects, &rounded) &&
              snug_forest_init(&scratch, rects, forest) &&
              snug_round_start(scratch.allocator, rects, start, &rounded);
  bool is_whole = false;
  for (int reading = 0; done && !is_whole && reading < 2; reading++) {
    int64_t forgiven = reading * (rects->gap / rects->step + !rects->units.exact);
    done = snug_forest_read(forest, &rounded, forgiven, self->run, 0);
    if (done) {
      snug_cut_layout_of_forest(&self->trial, forest);
      is_whole = self->trial.count == rounded.count;
      consider(self, &self->trial);
    }
    if (done && forest->totals.missing <= SAW_MOST_PARTS_TO_REBUILD && forest->totals.missing > 0) {
      snug_saw_place_all(&mover, self->shared.order);
      snug_cut_layout_of_forest(&self->trial, forest);
      consider(self, &self->trial);
    }
  }
  snug_run_charge_setup(self->run, done ? forest->work : 0);
  snug_arena_release(&scratch);
  return done;
}

static bool is_finished(const search *self) {
  const snug_cut_layout *best = &self->shared.best;
  if (self->shared.tidies) {
    return best->quality.missing > 0;
  }
  return snug_quality_reaches(best->quality, self->shared.kinds_bound, SNUG_SAME_COST) ||
         (self->best.goal == SNUG_FILL && best->count == self->rects.copies);
}

static bool improve(search *self) {
  snug_run *run = self->run;
  if (self->rects.copies == 0 || is_finished(self) || !snug_run_continues(run, 0)) {
    return true;
  }
  bool done = snug_rounds_init(&self->rounds, run, &run->arena, SAW_SEARCHERS,
                               sizeof(snug_saw_searcher), snug_saw_search, &self->shared);
  for (int i = 0; done && i < SAW_SEARCHERS; i++) {
    done = snug_saw_searcher_init(&run->arena, &self->shared, self->rounds.searchers[i]->state);
  }
  while (done && !is_finished(self) && snug_run_continues(run, 0)) {
    done = snug_rounds_run(&self->rounds);
    for (int i = 0; done && i < SAW_SEARCHERS; i++) {
      consider(self, &((const snug_saw_searcher *)self->rounds.searchers[i]->state)->found);
    }
  }
  return done;
}

bool snug_guillotine_solve(snug_run *run, const snug_instance *instance, snug_saw_task task,
                           const snug_layout *start, snug_outcome *outcome) {
  search self = {run, .best = snug_best_make(run, instance->goal, outcome, write_layout, &self)};
  self.best.tolerance = SNUG_SAME_COST;
  self.shared =
      (snug_saw_shared){&self.rects, .tidies = task == SNUG_SAW_TIDY || task == SNUG_SAW_TIDY_LAST,
                        .keeps_repeats = task == SNUG_SAW_TIDY_LAST};
  if (!snug_rect_instance_build(&run->arena, instance, &self.rects) ||
      !set_bounds(&self, outcome) || !order_kinds(&self) ||
      !snug_cut_layout_init(&run->arena, &self.rects, &self.shared.best) ||
      !snug_cut_layout_init(&run->arena, &self.rects, &self.trial)) {
    return false;
  }
  bool done = !start || try_start(&self, start);
  bool needs_shelves = task == SNUG_SAW_SEARCH || self.best.quality.missing > 0;
  for (int axis = 1; done && needs_shelves && axis >= 0; axis--) {
    done =
        !snug_first_cuts_may_follow(snug_saw_rule_of(instance), axis) || try_shelves(&self, axis);
  }
  bool searches = task != SNUG_SAW_MEND && snug_most_parts(&self.rects) <= SAW_MOST_PARTS_TO_SEARCH;
  return done && (!searches || improve(&self)) && snug_best_finish(&self.best);
}
