#include "nest/method.h"

#include "base/team.h"
#include "geom/tolerance.h"
#include "nest/lane.h"
#include "search/bounds.h"
#include "search/layout.h"

enum { MOST_LANES = 8, LANES_FOR_EFFORT = 2, LEVEL_COUNT = 3 };
static const double WORK_PER_STEP = 1.5, WORK_PER_EPOCH = 2e7, MOST_QUADS = 1e6, LAST_SHARE = 0.98;

/* Each level of detail lasts until this share of the budget is spent. */
static const struct level {
  snug_detail detail;
  double until;
} LEVELS[LEVEL_COUNT] = {{{0.03, 12, 12}, 0.35}, {{0.006, 40, 24}, 0.8}, {{0, 256, 128}, 1}};

typedef struct search {
  snug_run *run;
  snug_stock stock;
  snug_strategy strategy;
  snug_record best;
  snug_outcome *outcome;
  snug_lane *lanes[MOST_LANES];
  int lane_count;
  double started, bound, epoch_work, step;
  uint64_t streams;
} search;

static double share_spent(const search *self) {
  const snug_run *run = self->run;
  return snug_max(run->work_done / (run->work_done + run->work_left),
                  (snug_clock() - self->started) / (run->deadline - self->started));
}

static bool meets_bound(const snug_record *record, double bound) {
  return record->lacking == 0 && record->cost <= bound + SNUG_CONTACT / 2 * fabs(bound);
}

static bool has_open_goal(const search *self) {
  return self->stock.instance->goal != SNUG_FILL && self->stock.instance->goal != SNUG_BINS;
}

static void run_lane(void *context, int number, int worker) {
  const search *self = context;
  snug_lane *lane = self->lanes[number];
  lane->table.worker = worker;
  while (lane->table.work < self->epoch_work && !lane->finished && !lane->out_of_memory &&
         !meets_bound(&lane->best, self->bound) && snug_table_continues(&lane->table)) {
    if (!lane->attempting) {
      lane->attempting = self->strategy.begin(lane);
      lane->finished = !lane->attempting;
      continue;
    }
    snug_progress progress = snug_separator_step(&lane->separator);
    if (progress != SNUG_GOING) {
      lane->attempting = false;
      self->strategy.end(lane, progress == SNUG_APART);
    }
  }
}

static void hand_over_best(search *self, snug_lane *lane) {
  snug_record_copy(&self->stock, &lane->best, &self->best);
  lane->attempting = false;
  self->strategy.resume(lane);
}

static void write_outcome(const search *self, snug_outcome *outcome) {
  const snug_record *best = &self->best;
  outcome->found = !isinf(best->lacking);
  outcome->layout = best->layout;
  outcome->layout.size =
      has_open_goal(self) && best->layout.count > 0 ? best->plan.size : (snug_vec){NAN, NAN};
  outcome->layout.bins = best->plan.sheets;
  outcome->layout.bin_count = (size_t)best->plan.sheet_count;
  outcome->optimal = meets_bound(best, self->bound);
  for (int32_t i = 0; i < self->stock.instance->item_count; i++) {
    bool misfit = snug_is_misfit(outcome, i);
    /* The bound counts an item for which no angle was found. */
    outcome->optimal &=
        misfit || self->stock.kinds[i].part_count > 0 || self->stock.instance->goal == SNUG_FILL;
  }
}

static void take_best(search *self, const snug_lane *lane) {
  snug_record_copy(&self->stock, &self->best, &lane->best);
  double sign = self->stock.instance->goal == SNUG_FILL ? -1 : 1;
  if (self->best.lacking == 0) {
    write_outcome(self, self->outcome);
    snug_run_report(self->run, sign * self->best.cost, sign * self->bound, snug_write_layout,
                    &self->outcome->layout);
  }
}

/* A lane that is only a little behind keeps to its own way, which may lead further. */
static bool lags(const search *self, const snug_lane *lane) {
  const double lead = 0.002;
  return snug_record_beats(&self->best, &lane->best) &&
         (!has_open_goal(self) || snug_lane_is_late(lane) || lane->best.lacking > 0 ||
          self->best.cost < lane->best.cost * (1 - lead));
}

/* Charges the work, and shares the best layout. Returns false when out of memory. */
static bool gather(search *self) {
  for (int i = 0; i < self->lane_count; i++) {
    snug_lane *lane = self->lanes[i];
    if (lane->out_of_memory) {
      return false;
    }
    if (snug_record_beats(&lane->best, &self->best)) {
      take_best(self, lane);
    }
    snug_run_charge(self->run, WORK_PER_STEP * lane->table.work);
    lane->table.work = lane->table.polled_at = 0;
  }
  for (int i = 0; i < self->lane_count; i++) {
    snug_lane *lane = self->lanes[i];
    if (lags(self, lane)) {
      hand_over_best(self, lane);
    }
  }
  return true;
}

static bool make_lanes(search *self, snug_arena *arena) {
  for (int i = 0; i < self->lane_count; i++) {
    snug_lane *lane = self->lanes[i] = snug_lane_make(self->run, arena, &self->stock);
    if (!lane) {
      return false;
    }
    lane->table.random = snug_random_stream(self->run->seed, self->streams++);
    lane->bound = self->bound;
    lane->step = self->step;
    hand_over_best(self, lane);
  }
  return true;
}

static bool search_until(search *self, double share) {
  bool finished = false, done = true;
  while (done && !finished && !meets_bound(&self->best, self->bound) &&
         snug_run_continues(self->run, 0) && share_spent(self) < share) {
    const snug_run *run = self->run;
    double work = snug_min(run->work_done + run->work_left, 1e9 * (run->deadline - self->started));
    self->epoch_work = snug_max(1e4, snug_min(WORK_PER_EPOCH, work / 200));
    for (int i = 0; i < self->lane_count; i++) {
      self->lanes[i]->progress = share_spent(self);
    }
    snug_parallel(self->run, self->lane_count, run_lane, self);
    done = gather(self);
    finished = true;
    for (int i = 0; i < self->lane_count; i++) {
      finished &= self->lanes[i]->finished;
    }
  }
  self->step = self->lanes[0]->step;
  return done;
}

static bool polish(search *self) {
  snug_lane *lane = self->lanes[0];
  hand_over_best(self, lane);
  lane->table.worker = 0;
  snug_polish(lane);
  if (lane->best.cost != self->best.cost) {
    take_best(self, lane);
  }
  return gather(self);
}

static bool search_levels(search *self) {
  snug_run *run = self->run;
  snug_arena arena = snug_arena_make(run->arena.allocator);
  bool done = true;
  for (int i = 0, last = LEVEL_COUNT - 1; done && i <= last; i++) {
    snug_arena_release(&arena);
    done = snug_stock_draw(run, &arena, LEVELS[i].detail, &self->stock);
    if (!done || !snug_run_continues(run, 0)) {
      break;
    }
    if (i > 0 && self->stock.quads > MOST_QUADS) {
      last = i - 1; /* the level before is drawn again, and lasts to the end */
      i -= 2;
      continue;
    }
    done = make_lanes(self, &arena) && search_until(self, i < last ? LEVELS[i].until : LAST_SHARE);
    if (done && (i == last || meets_bound(&self->best, self->bound))) {
      done = (!has_open_goal(self) || polish(self)) && search_until(self, INFINITY);
      break;
    }
  }
  snug_arena_release(&arena);
  return done;
}

bool snug_nest_solve(snug_run *run, const snug_instance *instance, const snug_outcome *earlier,
                     snug_outcome *outcome) {
  search self = {.run = run, .outcome = outcome, .started = snug_clock()};
  if (!snug_bound_by_area(&run->arena, instance, outcome) ||
      !snug_stock_list(&run->arena, instance, earlier->layout, outcome, &self.stock)) {
    return false;
  }
  if (outcome->refusal) {
    return true;
  }
  if (!snug_record_init(&run->arena, &self.stock, &self.best)) {
    return false;
  }
  if (earlier->found || self.stock.part_count == 0) {
    snug_record_read(&self.stock, earlier, &self.best);
  }
  self.strategy = has_open_goal(&self) ? snug_shrinking() : snug_loading();
  self.bound = instance->goal == SNUG_FILL ? -outcome->bound : outcome->bound;
  /* Effort must give one layout on any number of threads. */
  self.lane_count =
      isinf(run->work_left) ? (int)snug_min(run->threads, MOST_LANES) : LANES_FOR_EFFORT;
  bool done = self.stock.part_count == 0 || search_levels(&self);
  write_outcome(&self, outcome);
  return done;
}
