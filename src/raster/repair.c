#include "raster/repair.h"

#include "base/team.h"
#include "raster/refill.h"
#include "search/bounds.h"

#include <string.h>

/* A few walkers each anneal a filling of their own, and start afresh after a long stall. They meet
 * between rounds, where the best is recorded. */

enum { WALKERS = 4 };
static const double WORK_PER_ROUND = 3e6, WORK_FOR_A_FILL = 1e9;
static const double HEAT = 0.08;   /* as a share of the mean value of a placed item */
static const double PATIENCE = 12; /* fruitless moves before a fresh start, for each placed item */

typedef struct walker {
  snug_filling current, trial, best;
  double peak_value, peak_shortfall; /* of this start */
  double stalled, work;
  uint64_t starts;
} walker;

typedef struct search {
  snug_run *run;
  snug_stamps set;
  snug_refiller refillers[WALKERS]; /* by worker */
  walker walkers[WALKERS];
  double bound;
  uint64_t round;
} search;

static bool beats(const snug_filling *one, double value, double shortfall) {
  return one->shortfall != shortfall ? one->shortfall < shortfall
                                     : one->value > value * (1 + 1e-12);
}

static bool is_optimal(const search *self, const snug_filling *filling) {
  return filling->shortfall == 0 && snug_fill_reaches(filling->value, self->bound);
}

static void copy_filling(snug_filling *to, const snug_filling *from) {
  memcpy(to->prints, from->prints, from->count * sizeof *to->prints);
  *to = (snug_filling){to->prints, from->count, from->value, from->shortfall};
}

static void step(snug_refiller *refiller, walker *one, int index) {
  snug_filling *current = &one->current;
  bool afresh = current->count == 0 || one->stalled > PATIENCE * (double)current->count;
  if (afresh) {
    snug_fill_afresh(refiller, one->starts++ * WALKERS + (uint64_t)index, current);
  } else {
    snug_refill(refiller, current, &one->trial);
    double slack = -HEAT * current->value / (double)current->count *
                   log(1 - snug_random_unit(&refiller->random));
    if (beats(&one->trial, current->value - slack, current->shortfall)) {
      snug_filling accepted = one->trial;
      one->trial = *current;
      *current = accepted;
    } else {
      snug_refiller_show(refiller, current, false);
    }
  }
  one->stalled++;
  if (afresh || beats(current, one->peak_value, one->peak_shortfall)) {
    one->peak_value = current->value;
    one->peak_shortfall = current->shortfall;
    one->stalled = 0;
  }
  if (beats(current, one->best.value, one->best.shortfall)) {
    copy_filling(&one->best, current);
  }
}

static void walk(void *context, int index, int worker) {
  search *self = context;
  snug_refiller refiller = self->refillers[worker]; /* copies, as neighbours share cache lines */
  walker one = self->walkers[index];
  refiller.random = snug_random_stream(self->run->seed, self->round * WALKERS + (uint64_t)index);
  refiller.scanner.work = 0;
  refiller.work_limit = snug_max(self->run->work_left / WALKERS, WORK_FOR_A_FILL);
  snug_refiller_show(&refiller, &one.current, true);
  do {
    step(&refiller, &one, index);
  } while (refiller.scanner.work < WORK_PER_ROUND && !is_optimal(self, &one.best) &&
           snug_run_continues(self->run, worker));
  one.work = refiller.scanner.work;
  self->walkers[index] = one;
  self->refillers[worker] = refiller;
}

static bool prepare(search *self) {
  snug_arena *arena = &self->run->arena;
  size_t capacity = snug_stamps_capacity(&self->set);
  for (int i = 0; i < WALKERS; i++) {
    walker *one = &self->walkers[i];
    one->current.prints = SNUG_NEW(arena, snug_print, capacity);
    one->trial.prints = SNUG_NEW(arena, snug_print, capacity);
    one->best = (snug_filling){SNUG_NEW(arena, snug_print, capacity), .shortfall = INFINITY};
    if (i < self->run->threads) {
      snug_refiller_init(self->run, &self->set, i, &self->refillers[i]);
    }
  }
  return !arena->failed;
}

typedef struct finding {
  const snug_stamps *set;
  const snug_filling *best;
} finding;

static bool write_layout(const void *source, snug_arena *arena, snug_layout *layout) {
  const finding *found = source;
  snug_outcome outcome = {.found = false};
  bool done =
      snug_stamps_finish(arena, found->set, found->best->prints, found->best->count, &outcome);
  *layout = outcome.layout;
  return done;
}

bool snug_repair_solve(snug_run *run, const snug_instance *instance, double resolution,
                       snug_outcome *outcome) {
  search self = {.run = run};
  snug_stamps_options wanted = {.grid = {resolution, false}, .ring = true};
  if (!snug_bound_fill(&run->arena, instance, outcome) ||
      !snug_stamps_build(run, instance, wanted, &self.set, &outcome->refusal)) {
    return false;
  }
  if (outcome->refusal) {
    return true;
  }
  if (!prepare(&self)) {
    return false;
  }
  self.bound = outcome->bound;
  snug_filling best = {.shortfall = INFINITY};
  size_t capacity = self.refillers[0].capacity;
  do {
    snug_parallel(run, WALKERS, walk, &self);
    self.round++;
    for (int i = 0; i < WALKERS; i++) {
      const snug_filling *found = &self.walkers[i].best;
      if (self.refillers[i].out_of_memory) {
        return false;
      }
      /* A walker's own best changes only for a better one, so sharing its prints is safe. */
      if (beats(found, best.value, best.shortfall) || found->prints == best.prints) {
        bool news = found->shortfall == 0 && beats(found, best.value, best.shortfall);
        best = *found;
        if (news) {
          snug_run_report(run, best.value, self.bound, write_layout, &(finding){&self.set, &best});
        }
      }
      snug_run_charge(run, self.walkers[i].work);
    }
  } while (!is_optimal(&self, &best) && best.count < capacity && best.count > 0 &&
           snug_run_continues(run, 0));
  return snug_stamps_finish(&run->arena, &self.set, best.prints, best.count, outcome);
}
