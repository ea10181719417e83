/* Column generation. The program has a row for each kind that is still wanted and each stock that
 * could run out, and a column for each pattern, without the copies that are no longer wanted. Its
 * prices say what a copy of each kind is worth, and a sheet whose copies are worth more than it
 * costs improves the program. The filler may miss such a sheet, so the program's cost is a guide
 * and never a bound. */
#include "orders/master.h"

#include <string.h>

/* One searcher's request, and the answer. */
typedef struct errand {
  snug_sheet_request request;
  double values[ORDERS_MOST_KINDS];
  snug_arena arena;
  snug_layout sheet;
  const snug_pattern *pattern; /* NULL if the sheet is empty */
} errand;

static errand *errand_of(const snug_master *self, int number) {
  return self->rounds.searchers[number]->state;
}

static void fill_sheet(const void *context, snug_searcher *searcher) {
  const snug_filler *filler = context;
  errand *own = searcher->state;
  searcher->out_of_memory =
      !filler->fill(filler->context, &own->request, searcher, &own->arena, &own->sheet);
}

bool snug_master_init(snug_run *run, const snug_instance *instance, const snug_filler *filler,
                      snug_master *self) {
  *self = (snug_master){run, instance, filler, .sheet_work = filler->least_work};
  for (int i = 0; i < instance->container_count; i++) {
    self->dearest = snug_max(self->dearest, instance->containers[i].cost);
  }
  self->dearest = self->dearest > 0 ? self->dearest : 1;
  snug_arena *arena = &run->arena;
  int rows = filler->kind_count + instance->container_count;
  self->patterns = SNUG_NEW(arena, const snug_pattern *, ORDERS_MOST_PATTERNS);
  return snug_orders_pool_init(arena, filler, &self->pool) &&
         snug_simplex_init(arena, rows, ORDERS_MOST_PATTERNS, &self->simplex) &&
         snug_rounds_init(&self->rounds, run, arena, ORDERS_REQUESTS_WITH_CHOICE, sizeof(errand),
                          fill_sheet, filler);
}

static int containers_in_stock(const snug_orders_plan *plan) {
  int count = 0;
  for (int i = 0; i < plan->instance->container_count; i++) {
    count += plan->stock[i] > 0 ? 1 : 0;
  }
  return count;
}

static int requests_a_round(const snug_orders_plan *plan) {
  return containers_in_stock(plan) > 1 ? ORDERS_REQUESTS_WITH_CHOICE : ORDERS_REQUESTS;
}

/* Has the next containers in stock filled at the errands' values, and pools the sheets. */
static bool request_sheets(snug_master *self, const snug_orders_plan *plan) {
  self->rounds.count = requests_a_round(plan);
  for (int i = 0; i < self->rounds.count; i++) {
    int container = 0;
    do {
      container = self->next_container;
      self->next_container = (container + 1) % self->instance->container_count;
    } while (plan->stock[container] == 0);
    errand *one = errand_of(self, i);
    one->request = (snug_sheet_request){container, one->values, plan->demand, self->sheet_work,
                                        self->requests[container]++};
    one->arena = snug_arena_make(self->run->arena.allocator);
    one->sheet = (snug_layout){.count = 0};
  }
  bool done = snug_rounds_run(&self->rounds);
  for (int i = 0; i < self->rounds.count; i++) {
    errand *one = errand_of(self, i);
    one->pattern = NULL;
    if (done && one->sheet.count > 0) {
      one->pattern = snug_orders_pool_add(&self->pool, one->request.container,
                                          one->sheet.placements, one->sheet.count, plan->demand);
      done = one->pattern != NULL;
    }
    snug_run_charge(self->run, 2000 + 10.0 * ((double)one->sheet.count + self->filler->kind_count));
    snug_arena_release(&one->arena);
  }
  return done;
}

static double cost_of(const snug_master *self, const snug_pattern *pattern) {
  return self->instance->containers[pattern->container].cost / self->dearest;
}

bool snug_master_best_sheet(snug_master *self, const snug_orders_plan *plan, const double *values,
                            const snug_pattern **best) {
  double best_rate = 0;
  *best = NULL;
  for (int i = 0; i < requests_a_round(plan); i++) {
    memcpy(errand_of(self, i)->values, values, (size_t)self->filler->kind_count * sizeof *values);
  }
  for (int asked = 0; asked < containers_in_stock(plan); asked += self->rounds.count) {
    if (!request_sheets(self, plan)) {
      return false;
    }
    for (int i = 0; i < self->rounds.count; i++) {
      const snug_pattern *pattern = errand_of(self, i)->pattern;
      double value = 0;
      for (int j = 0; pattern && j < pattern->share_count; j++) {
        value += pattern->shares[j].count * values[pattern->shares[j].kind];
      }
      double rate = pattern ? value / (cost_of(self, pattern) + ORDERS_ZERO_GAIN) : 0;
      if (rate > best_rate) {
        best_rate = rate;
        *best = pattern;
      }
    }
  }
  return true;
}

/* Makes the pattern a column, if at least this share of it is wanted. Returns the column, or -1. */
static int offer(snug_master *self, const snug_pattern *pattern, double least_wanted) {
  snug_coefficient coefficients[ORDERS_MOST_KINDS + 1];
  int count = 0;
  double area = 0;
  for (int i = 0; i < pattern->share_count; i++) {
    snug_pattern_share share = pattern->shares[i];
    int32_t demand = self->plan->demand[share.kind];
    if (demand > 0) {
      int32_t wanted = demand < share.count ? demand : share.count;
      coefficients[count++] = (snug_coefficient){self->kind_rows[share.kind], wanted};
      area += wanted * self->filler->areas[share.kind];
    }
  }
  if (count == 0 || area < least_wanted * pattern->area ||
      self->plan->stock[pattern->container] == 0 || self->pattern_count == ORDERS_MOST_PATTERNS) {
    return -1;
  }
  if (self->stock_rows[pattern->container] >= 0) {
    coefficients[count++] = (snug_coefficient){self->stock_rows[pattern->container], -1};
  }
  int column = snug_simplex_add(&self->simplex, cost_of(self, pattern), coefficients, count);
  if (column >= 0) {
    self->patterns[self->pattern_count++] = pattern;
  }
  return column;
}

static void solve(snug_master *self) {
  bool may_gain = true;
  for (int i = 0; may_gain && i < ORDERS_PIVOTS_PER_ROW; i++) {
    double work = 0;
    may_gain = snug_simplex_step(&self->simplex, &work);
    snug_run_charge(self->run, work);
    may_gain = may_gain && snug_run_continues_despite_effort(self->run);
  }
}

static void set_rows(snug_master *self) {
  const snug_orders_plan *plan = self->plan;
  double demands[ORDERS_MOST_KINDS + ORDERS_MOST_CONTAINERS], copies = 0;
  int rows = 0;
  for (int kind = 0; kind < self->filler->kind_count; kind++) {
    self->kind_rows[kind] = plan->demand[kind] > 0 ? rows : -1;
    if (plan->demand[kind] > 0) {
      demands[rows++] = plan->demand[kind];
      copies += plan->demand[kind];
    }
  }
  for (int i = 0; i < self->instance->container_count; i++) {
    self->stock_rows[i] = plan->stock[i] > 0 && plan->stock[i] < copies ? rows : -1;
    if (self->stock_rows[i] >= 0) {
      demands[rows++] = -plan->stock[i];
    }
  }
  snug_simplex_reset(&self->simplex, demands, rows);
}

void snug_master_load(snug_master *self, const snug_orders_plan *plan, bool narrows) {
  int count = narrows ? self->pattern_count : self->pool.count;
  double least_wanted = count > ORDERS_SMALL_POOL ? ORDERS_LEAST_WANTED : 0, work = 2000;
  self->plan = plan;
  self->pattern_count = 0;
  set_rows(self);
  for (int i = 0; i < count; i++) {
    /* The newest patterns are the best, so they come first in case the program fills up. */
    const snug_pattern *pattern = narrows ? self->patterns[i] : self->pool.patterns[count - 1 - i];
    offer(self, pattern, least_wanted);
    work += 20 + 4.0 * pattern->share_count;
  }
  snug_run_charge(self->run, work);
  solve(self);
}

/* Gives the errands their values: the prices as they are, or smoothed. The first time, the mean
 * that they are smoothed with follows the kinds' areas. */
static void set_values(snug_master *self, bool is_first) {
  const snug_filler *filler = self->filler;
  double area = 0;
  for (int kind = 0; kind < filler->kind_count; kind++) {
    area += self->plan->demand[kind] * filler->areas[kind];
  }
  double area_price = (snug_simplex_cost(&self->simplex) + ORDERS_LEAST_GAIN) / area;
  for (int kind = 0; kind < filler->kind_count; kind++) {
    int row = self->kind_rows[kind];
    double price = row < 0 ? 0 : snug_max(0, self->simplex.prices[row]);
    double by_area = area_price * filler->areas[kind];
    double *mean = &self->mean_prices[kind];
    *mean = ORDERS_SMOOTHING * (is_first ? by_area : *mean) + (1 - ORDERS_SMOOTHING) * price;
    for (int i = 0; i < requests_a_round(self->plan); i++) {
      bool is_smoothed = snug_mix(self->rounds.round * SNUG_MOST_SEARCHERS + (uint64_t)i) % 2;
      errand_of(self, i)->values[kind] =
          (is_smoothed ? *mean : price) + ORDERS_LEAST_VALUE * by_area;
    }
  }
}

bool snug_master_price(snug_master *self, snug_pricing pricing) {
  int patience = pricing.patience * containers_in_stock(self->plan), in_vain = 0;
  double work_limit = self->run->work_done + pricing.work;
  for (int round = 0; in_vain < patience && snug_run_continues(self->run, 0); round++) {
    bool may_end = round >= pricing.rounds || self->run->work_done >= work_limit ||
                   snug_master_cost(self) <= pricing.enough;
    if (may_end && snug_simplex_shortfall(&self->simplex) < ORDERS_WHOLE) {
      break;
    }
    set_values(self, round == 0);
    if (!request_sheets(self, self->plan)) {
      return false;
    }
    for (int i = 0; i < self->rounds.count; i++) {
      const snug_pattern *pattern = errand_of(self, i)->pattern;
      int column = pattern ? offer(self, pattern, 0) : -1;
      bool gains = column >= 0 && snug_simplex_gain(&self->simplex, column) > ORDERS_LEAST_GAIN;
      in_vain = gains ? 0 : in_vain + 1;
    }
    solve(self);
  }
  self->is_priced_out = in_vain >= patience;
  return true;
}

double snug_master_cost(const snug_master *self) {
  return self->dearest * snug_simplex_cost(&self->simplex);
}

const snug_pattern *snug_master_pattern(const snug_master *self, int row) {
  int index = self->simplex.basis[row] - 2 * self->simplex.rows;
  return index < 0 ? NULL : self->patterns[index];
}
