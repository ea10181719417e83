/* The search for large orders. It works on plans, which list patterns and how often each is cut, so
 * that nothing but writing the layout takes longer for more copies.
 *
 * The first plan is greedy: fill a sheet, repeat it while its copies are wanted, and go on. Then
 * come cycles, each longer than the last. A cycle prices the program for the whole order
 * (master.c), and dives: it takes the whole sheets of the program's solution, or else rounds one
 * up, and solves again for the rest. Then it makes moves, which take a few sheets out of the
 * current plan and dive again for their copies. Moves also trade bins for those of other sizes.
 *
 * Among plans of equal cost, the best is the one with fewest patterns. */
#include "orders/method.h"

#include "base/elementary.h"
#include "orders/master.h"
#include "search/best.h"
#include "search/repeats.h"

typedef struct search {
  snug_run *run;
  snug_master master;
  snug_best best;
  snug_orders_plan plan;    /* the best */
  snug_orders_plan current; /* what moves go on from */
  snug_orders_plan trial;
  snug_random random;
  int level; /* how often the work for a sheet of the whole order has been doubled */
} search;

bool snug_orders_takes(const snug_instance *instance, double kinds, snug_outcome *outcome) {
  if (kinds > ORDERS_MOST_KINDS || instance->container_count > ORDERS_MOST_CONTAINERS) {
    outcome->refusal = "has too many kinds or containers to repeat sheets";
  }
  return !outcome->refusal;
}

/* Makes the trial the best plan and the current one, as far as it deserves. */
static void consider(search *self) {
  snug_quality quality = snug_orders_plan_quality(&self->trial);
  snug_quality current = snug_orders_plan_quality(&self->current);
  bool as_good = !snug_quality_beats(self->best.quality, quality);
  if (snug_quality_beats(quality, self->best.quality) ||
      (as_good && self->trial.count < self->plan.count)) {
    snug_orders_plan_copy(&self->plan, &self->trial);
    snug_best_record(&self->best, quality);
  }
  bool few_patterns = self->trial.count <= self->plan.count + ORDERS_SPARE_PATTERNS ||
                      self->trial.count <= self->current.count;
  if (snug_quality_beats(quality, current) ||
      (few_patterns && !snug_quality_beats(current, quality))) {
    snug_orders_plan_copy(&self->current, &self->trial);
  }
}

/* This and the other functions that return a bool return false when out of memory. */
static bool make_first_plan(search *self) {
  const snug_filler *filler = self->master.filler;
  double values[ORDERS_MOST_KINDS];
  for (int kind = 0; kind < filler->kind_count; kind++) {
    values[kind] = snug_pow(filler->areas[kind], ORDERS_AREA_POWER);
  }
  while (snug_orders_plan_quality(&self->trial).missing > 0) {
    const snug_pattern *pattern = NULL;
    if (!snug_run_continues(self->run, 0)) {
      return true;
    }
    if (!snug_master_best_sheet(&self->master, &self->trial, values, &pattern)) {
      return false;
    }
    if (!pattern || snug_orders_plan_add(&self->trial, pattern, INT32_MAX) == 0) {
      break;
    }
  }
  consider(self);
  return true;
}

/* Adds sheets of a pattern to the trial, without the copies that are no longer wanted. */
static bool add_sheets(search *self, const snug_pattern *pattern, int32_t most, int32_t *added) {
  const snug_pattern *wanted =
      snug_orders_pool_add(&self->master.pool, pattern->container, pattern->placements,
                           pattern->count, self->trial.demand);
  *added += wanted ? snug_orders_plan_add(&self->trial, wanted, most) : 0;
  snug_run_charge(self->run, 500 + 10.0 * (double)pattern->count);
  return wanted != NULL;
}

/* Takes the whole sheets of the program's solution. If it has none, one of the largest fractions is
 * rounded up. */
static bool round_solution(search *self, int32_t *added) {
  const snug_pattern *favourite = NULL;
  double largest = 0;
  for (int row = 0; row < self->master.simplex.rows; row++) {
    const snug_pattern *pattern = snug_master_pattern(&self->master, row);
    double sheets = snug_min(self->master.simplex.amounts[row], SNUG_MOST_COPIES);
    if (!pattern || sheets < ORDERS_WHOLE) {
      continue;
    }
    int32_t whole = (int32_t)(sheets + ORDERS_WHOLE);
    if (whole > 0 && !add_sheets(self, pattern, whole, added)) {
      return false;
    }
    double rank = sheets * (1 + ORDERS_ROUNDING_NOISE * snug_random_unit(&self->random));
    if (rank > largest) {
      largest = rank;
      favourite = pattern;
    }
  }
  return *added > 0 || !favourite || add_sheets(self, favourite, 1, added);
}

/* Completes the trial, for which the program is loaded. It gives up once the program says that the
 * trial will cost more than `limit`. */
static bool dive(search *self, int rounds, double limit) {
  snug_master *master = &self->master;
  while (snug_run_continues_despite_effort(self->run)) {
    snug_pricing pricing = {ORDERS_DIVE_PATIENCE, rounds, INFINITY, .enough = -1};
    int32_t added = 0;
    if (!snug_master_price(master, pricing)) {
      return false;
    }
    double expected = snug_orders_plan_quality(&self->trial).cost + snug_master_cost(master);
    if (expected > limit + ORDERS_WHOLE * master->dearest) {
      return true;
    }
    if (!round_solution(self, &added)) {
      return false;
    }
    if (added == 0 || snug_orders_plan_quality(&self->trial).missing == 0) {
      consider(self);
      return true;
    }
    snug_master_load(master, &self->trial, true);
  }
  return true;
}

/* The share of its container that an entry's pattern fills, in a unit that is the same for all. */
static double fullness(const snug_orders_plan *plan, uint32_t entry) {
  const snug_pattern *pattern = plan->entries[entry].pattern;
  return pattern->area / plan->instance->containers[pattern->container].area;
}

/* Takes a few sheets out of the current plan, the emptier ones more often, and dives. */
static bool make_move(search *self) {
  snug_orders_plan *trial = &self->trial;
  snug_random *random = &self->random;
  snug_orders_plan_copy(trial, &self->current);
  uint32_t count = ORDERS_FEWEST_REOPENED +
                   snug_random_below(random, ORDERS_MOST_REOPENED - ORDERS_FEWEST_REOPENED + 1);
  for (uint32_t i = 0; i < count && trial->count > 0; i++) {
    uint32_t entry = snug_random_below(random, (uint32_t)trial->count);
    uint32_t other = snug_random_below(random, (uint32_t)trial->count);
    entry = i % 2 == 0 && fullness(trial, other) < fullness(trial, entry) ? other : entry;
    bool takes_all = snug_random_chance(random, ORDERS_WHOLE_RUN_CHANCE);
    snug_orders_plan_remove(trial, (int)entry, takes_all ? trial->entries[entry].sheets : 1);
  }
  snug_quality current = snug_orders_plan_quality(&self->current);
  snug_master_load(&self->master, trial, false);
  return dive(self, ORDERS_DIVE_ROUNDS, current.missing > 0 ? INFINITY : current.cost);
}

static bool keep_patterns(snug_orders_pool *pool, snug_orders_plan *plan) {
  for (int i = 0; i < plan->count; i++) {
    const snug_pattern *old = plan->entries[i].pattern;
    plan->entries[i].pattern =
        snug_orders_pool_add(pool, old->container, old->placements, old->count, NULL);
    if (!plan->entries[i].pattern) {
      return false;
    }
  }
  return true;
}

static bool make_room(search *self) {
  snug_orders_pool *pool = &self->master.pool;
  if (!snug_orders_pool_is_crowded(pool)) {
    return true;
  }
  snug_run_charge(self->run, 300.0 * pool->count + 5.0 * (double)pool->placements);
  snug_arena old;
  bool done = snug_orders_pool_thin_out(pool, &old) && keep_patterns(pool, &self->plan) &&
              keep_patterns(pool, &self->current);
  snug_arena_release(&old);
  return done;
}

static bool goes_on(search *self) {
  return !snug_best_is_optimal(&self->best) && snug_run_continues(self->run, 0);
}

/* Spends about `work` on pricing the whole order, and as much on moves. Sets the program's cost, or
 * zero while pricing still finds better sheets. */
static bool run_cycle(search *self, double work, double *least_cost) {
  snug_master *master = &self->master;
  snug_orders_plan_clear(&self->trial);
  snug_master_load(master, &self->trial, false);
  master->sheet_work = ldexp(master->filler->least_work, self->level);
  if (!snug_master_price(master, (snug_pricing){ORDERS_ROOT_PATIENCE, INFINITY, work, -1})) {
    return false;
  }
  bool is_priced_out = master->is_priced_out;
  *least_cost = is_priced_out ? snug_master_cost(master) : 0;
  self->level += is_priced_out && self->level < ORDERS_MOST_LEVEL ? 1 : 0;
  master->sheet_work = master->filler->least_work;
  bool done = dive(self, is_priced_out ? ORDERS_DIVE_ROUNDS : 0, INFINITY) && make_room(self);
  double work_limit = self->run->work_done + (is_priced_out ? work : work / 4);
  while (done && self->run->work_done < work_limit && goes_on(self)) {
    done = make_move(self) && make_room(self);
  }
  return done;
}

/* With one container, no plan of these patterns beats the program's cost rounded up to a bin. */
static bool meets_program(const search *self, double least_cost) {
  const snug_instance *instance = self->master.instance;
  double slack = instance->container_count == 1 ? instance->containers->cost : 0;
  return self->best.quality.missing == 0 &&
         self->best.quality.cost < least_cost + slack * (1 - ORDERS_WHOLE);
}

static bool improve(search *self) {
  double work = ORDERS_FIRST_CYCLE_REQUESTS * self->master.filler->least_work;
  for (int idle = 0; idle < ORDERS_IDLE_CYCLES && goes_on(self);) {
    snug_quality before = self->best.quality;
    double least_cost = 0;
    if (!run_cycle(self, work, &least_cost)) {
      return false;
    }
    bool is_idle = self->level == ORDERS_MOST_LEVEL && meets_program(self, least_cost) &&
                   !snug_quality_beats(self->best.quality, before);
    idle = is_idle ? idle + 1 : 0;
    work *= ORDERS_CYCLE_GROWTH;
  }
  return true;
}

/* Begins the first plan with a layout's bins. */
static bool pool_sheets(search *self, const snug_layout *sheets) {
  snug_placement *placements = SNUG_NEW(&self->run->arena, snug_placement, sheets->count);
  if (!placements || !snug_sort_by_bin(self->run->arena.allocator, sheets, placements)) {
    return false;
  }
  snug_run_charge_setup(self->run, 60.0 * (double)sheets->count);
  for (size_t first = 0, end = 0; first < sheets->count; first = end) {
    while (end < sheets->count && placements[end].bin == placements[first].bin) {
      end++;
    }
    const snug_pattern *pattern =
        snug_orders_pool_add(&self->master.pool, sheets->bins[placements[first].bin],
                             placements + first, end - first, NULL);
    if (!pattern) {
      return false;
    }
    snug_orders_plan_add(&self->trial, pattern, 1);
  }
  return true;
}

bool snug_orders_solve(snug_run *run, const snug_instance *instance, const snug_filler *filler,
                       const snug_layout *sheets, snug_outcome *outcome) {
  search self = {
      run, .best = snug_best_make(run, SNUG_BINS, outcome, snug_orders_plan_write, &self.plan),
      .random = snug_random_stream(run->seed, UINT64_MAX)};
  self.best.tolerance = SNUG_SAME_COST;
  bool done = snug_master_init(run, instance, filler, &self.master) &&
              snug_orders_plan_init(&run->arena, instance, filler, &self.plan) &&
              snug_orders_plan_init(&run->arena, instance, filler, &self.current) &&
              snug_orders_plan_init(&run->arena, instance, filler, &self.trial) &&
              (!sheets || pool_sheets(&self, sheets)) && make_first_plan(&self) &&
              (self.plan.count == 0 || improve(&self)) && snug_best_finish(&self.best);
  snug_arena_release(&self.master.pool.arena);
  return done;
}
