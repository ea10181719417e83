#include "grid/search.h"

#include "base/team.h"
#include "grid/methods.h"
#include "grid/relaxation.h"

enum { LANES = 4 };
static const double WORK_PER_ROUND = 3e6;

typedef struct crew {
  snug_run *run;
  snug_grid_search *search;
  snug_relaxation relaxation;
  snug_grid_walker walkers[LANES];
  bool relaxing; /* the last lane works on the bound */
  double quantum;
  uint64_t round;
} crew;

static void run_lane(void *context, int lane, int worker) {
  crew *self = context;
  if (self->relaxing && lane == 0) {
    snug_relaxation_advance(&self->relaxation, self->run, worker, self->quantum);
    return;
  }
  /* The bound goes first, since it is the hardest to interrupt; its walker is the last. */
  int number = (lane + LANES - 1) % LANES;
  snug_grid_walker walker = self->walkers[number]; /* a copy, as neighbours share cache lines */
  walker.worker = worker;
  walker.random = snug_random_stream(self->run->seed + self->search->stream,
                                     self->round * LANES + (uint64_t)number);
  snug_grid_walk(&walker, self->quantum, self->search->enough);
  self->walkers[number] = walker;
}

static double value_of_all(const snug_lattice *lattice, bool *whole) {
  double value = 0;
  *whole = !lattice->site_values;
  for (int kind = 0; kind < lattice->kinds; kind++) {
    value += lattice->most[kind] * lattice->values[kind];
    *whole &= lattice->values[kind] == floor(lattice->values[kind]);
  }
  return value;
}

static bool write_layout(const void *source, snug_arena *arena, snug_layout *layout) {
  const snug_grid_search *search = source;
  snug_outcome outcome = {.found = false};
  bool done = snug_grid_finish(arena, search->lattice, &search->best, &outcome);
  *layout = outcome.layout;
  return done;
}

/* Returns false when a walker ran out of memory. */
static bool close_round(crew *self, double *spent) {
  snug_grid_search *search = self->search;
  double work = self->relaxation.work;
  self->relaxation.work = 0;
  for (snug_grid_walker *walker = self->walkers; walker < self->walkers + LANES; walker++) {
    bool better = snug_chosen_beats(&walker->best, search->best.value, search->best.shortfall);
    /* A walker's own best changes only for a better one, so sharing its sites is safe. */
    if (better || walker->best.sites == search->best.sites) {
      search->best = walker->best;
    }
    if (better && search->reports && search->best.shortfall == 0) {
      snug_run_report(self->run, search->best.value, search->problem_bound, write_layout, search);
    }
    work += walker->now.work;
    walker->now.work = 0;
    if (walker->out_of_memory) {
      return false;
    }
  }
  snug_run_charge(self->run, work);
  *spent += work;
  self->round++;
  return true;
}

bool snug_search_grid(snug_run *run, snug_arena *arena, snug_grid_search *search) {
  crew self = {.run = run,
               .search = search,
               .relaxation = {.bound = INFINITY, .converged = true},
               .quantum = snug_min(WORK_PER_ROUND, search->work / LANES)};
  for (int i = 0; i < LANES; i++) {
    snug_grid_walker_init(run, arena, search->lattice, i, &self.walkers[i]);
  }
  if (arena->failed ||
      (search->with_bound && !snug_relaxation_init(arena, search->lattice, &self.relaxation))) {
    return false;
  }
  bool whole, settled;
  double all = value_of_all(search->lattice, &whole), spent = 0;
  search->enough = snug_min(search->enough, all) * (1 - 1e-10);
  search->best = (snug_chosen){.shortfall = INFINITY};
  do {
    self.relaxing = !self.relaxation.converged;
    snug_parallel(run, LANES, run_lane, &self);
    if (!close_round(&self, &spent)) {
      return false;
    }
    search->bound = snug_min(all, self.relaxation.bound);
    bool meets_bound =
        self.relaxation.converged &&
        search->best.value >= (whole ? floor(search->bound) : search->bound * (1 - 1e-8));
    settled = all == 0 || (search->best.shortfall == 0 &&
                           (search->best.value >= search->enough || meets_bound));
  } while (!settled && spent < search->work && snug_run_continues(run, 0));
  return true;
}
