#include "base/team.h"
#include "geom/measure.h"
#include "search/layout.h"
#include "smooth/method.h"

#include <string.h>

/* Each walker hops between basins under a pressure of its own, and starts afresh after a stall. A
 * state that might beat the best so far is hardened into a layout. */

static const double HARDENING_SHARE = 0.15;

typedef struct range {
  double low, high;
} range;

/* What a start draws its overlap, in radii, and its heat from. Clusters must slide through one
 * another to improve; a dense packing is judged well only when it is nearly hard. */
typedef struct temper {
  range overlap, heat;
} temper;

static const temper SPARSE = {{0.06, 0.15}, {0.02, 0.2}}, DENSE = {{0.004, 0.02}, {0.1, 0.5}};

typedef struct walker {
  snug_model model;
  snug_state current;
  double lowest;      /* energy, since its start */
  snug_state pending; /* the most promising state that has not been hardened */
  double pending_cost, pending_pressure, last_hardened;
  double credit; /* the work that hardening may still take */
  double heat, stalled, patience, starts;
  snug_placement *found;
  double found_cost;
} walker;

typedef struct search {
  snug_run *run;
  snug_smooth_options options;
  walker walkers[SNUG_SMOOTH_WALKERS];
  double cost;
  uint64_t round;
} search;

static double draw(snug_model *model, range from) {
  return from.low * pow(from.high / from.low, snug_chance(model));
}

static bool fits_limits(const snug_model *model) {
  const snug_container *container = model->forms->instance->containers;
  snug_vec size =
      snug_times(snug_box_size(snug_model_walls(model, model->now.values)), model->forms->unit);
  return !container->power_of_two || (snug_power_of_two_from(size.x) <= container->limit.x &&
                                      snug_power_of_two_from(size.y) <= container->limit.y);
}

static double cost_to_beat(const search *self, const walker *one) {
  return snug_min(self->cost, one->found_cost) - 1e-6;
}

static void note_promise(const search *self, walker *one) {
  double estimate = snug_hard_cost(&one->model);
  if (estimate < snug_min(cost_to_beat(self, one), one->pending_cost) &&
      fabs(estimate - one->last_hardened) > 1e-4) {
    snug_state_copy(&one->model, &one->pending, &one->model.now);
    one->pending_cost = estimate;
    one->pending_pressure = one->model.pressure;
  }
}

static void harden_pending(const search *self, walker *one) {
  snug_model *model = &one->model;
  double pressure = model->pressure, before = model->work;
  snug_model_restore(model, &one->pending);
  model->pressure = one->pending_pressure;
  if (one->pending_cost < cost_to_beat(self, one) && snug_harden(model, cost_to_beat(self, one)) &&
      fits_limits(model)) {
    one->found_cost = snug_model_cost(model, model->now.values);
    snug_model_placements(model, 0, one->found);
  }
  model->pressure = pressure;
  one->last_hardened = one->pending_cost;
  one->pending_cost = INFINITY;
  one->credit -= model->work - before;
}

static void start(const search *self, walker *one, int number) {
  snug_model *model = &one->model;
  const snug_instance *instance = model->forms->instance;
  double count = model->now.count;
  temper ranges = instance->goal == SNUG_SPARSE ? SPARSE : DENSE;
  model->pressure = 2 * sqrt(count) * draw(model, ranges.overlap);
  if (instance->goal == SNUG_SPARSE) {
    snug_start_clusters(model, number == 0 && one->starts == 0);
  } else if (number == 0 && one->starts == 0 &&
             self->options.earlier.count == (size_t)model->now.count) {
    snug_vec size = snug_add(snug_layout_totals(instance, self->options.earlier).box.max,
                             (snug_vec){instance->margin, instance->margin});
    model->now.values[0] = (instance->goal == SNUG_STRIP  ? size.y
                            : instance->goal == SNUG_AREA ? size.x
                                                          : snug_max(size.x, size.y)) /
                           model->forms->unit;
    model->now.values[1] = size.y / model->forms->unit;
    snug_model_adopt(model, self->options.earlier);
  } else {
    snug_scatter(model);
  }
  snug_relax(model, INFINITY);
  snug_state_copy(model, &one->current, &model->now);
  one->lowest = model->now.energy;
  one->heat = model->pressure * draw(model, ranges.heat) / count;
  one->stalled = 0;
  one->starts++;
  one->patience =
      count * draw(model, (range){0.3, 3}) *
      (instance->item_count > 1 ? sqrt(snug_min(count, instance->item_count)) * 2 : 0.3);
  note_promise(self, one);
}

static void hop(const search *self, walker *one) {
  snug_model *model = &one->model;
  snug_model_restore(model, &one->current);
  snug_hop(model);
  double hope = one->current.energy - one->heat * log(1 - snug_chance(model));
  snug_relax(model, hope);
  one->stalled++;
  if (model->now.energy < hope && !model->overflowed) {
    snug_state_copy(model, &one->current, &model->now);
    if (model->now.energy < one->lowest - 1e-5 * model->pressure) {
      one->lowest = model->now.energy;
      one->stalled = 0;
    }
    note_promise(self, one);
  }
}

static bool has_finished(const search *self, const walker *one, int number) {
  return one->stalled >= one->patience && isinf(one->pending_cost) &&
         one->starts * SNUG_SMOOTH_WALKERS + number >= self->options.starts;
}

static void walk(void *context, int number, int worker) {
  search *self = context;
  walker one = self->walkers[number]; /* a copy, as neighbours share cache lines */
  snug_model_begin_round(&one.model, self->round, number, worker);
  while (one.model.work < SNUG_SMOOTH_ROUND && !has_finished(self, &one, number) &&
         snug_model_continues(&one.model)) {
    double before = one.model.work;
    if (!isinf(one.pending_cost) && (one.credit >= 0 || one.stalled >= one.patience)) {
      harden_pending(self, &one);
    } else if (one.stalled >= one.patience) {
      start(self, &one, number);
    } else {
      hop(self, &one);
    }
    one.credit =
        snug_min(SNUG_SMOOTH_ROUND, one.credit + HARDENING_SHARE * (one.model.work - before));
  }
  self->walkers[number] = one;
}

static double objective_of(const snug_forms *forms, double cost) {
  double length = fabs(cost) * forms->unit;
  return forms->instance->goal == SNUG_AREA ? length * length : length;
}

static bool prepare(search *self, const snug_forms *forms, snug_outcome *outcome) {
  snug_arena *arena = &self->run->arena;
  int copies = 0;
  for (int32_t i = 0; i < forms->instance->item_count; i++) {
    copies += forms->instance->items[i].count;
  }
  for (walker *one = self->walkers; one < self->walkers + SNUG_SMOOTH_WALKERS; one++) {
    *one = (walker){.found = SNUG_NEW(arena, snug_placement, (size_t)copies),
                    .found_cost = INFINITY,
                    .pending_cost = INFINITY};
    if (!snug_model_init(self->run, forms, copies, &one->model) ||
        !snug_state_init(arena, &one->model, &one->current) ||
        !snug_state_init(arena, &one->model, &one->pending)) {
      return false;
    }
    snug_list_bodies(&one->model, outcome);
  }
  outcome->layout = (snug_layout){SNUG_NEW(arena, snug_placement, (size_t)copies),
                                  .count = (size_t)self->walkers->model.now.count};
  return !arena->failed;
}

bool snug_smooth_arrange(snug_run *run, const snug_forms *forms, snug_smooth_options options,
                         snug_outcome *outcome) {
  search self = {.run = run, .options = options, .cost = INFINITY};
  if (!prepare(&self, forms, outcome)) {
    return false;
  }
  outcome->layout.size = (snug_vec){NAN, NAN};
  outcome->found = outcome->optimal = outcome->layout.count == 0;
  for (bool finished = outcome->found; !finished && snug_run_continues(run, 0); self.round++) {
    snug_parallel(run, SNUG_SMOOTH_WALKERS, walk, &self);
    finished = true;
    for (int number = 0; number < SNUG_SMOOTH_WALKERS; number++) {
      walker *one = &self.walkers[number];
      if (one->model.out_of_memory) {
        return false;
      }
      if (one->found_cost < self.cost) {
        self.cost = one->found_cost;
        memcpy(outcome->layout.placements, one->found, outcome->layout.count * sizeof *one->found);
        outcome->found = true;
        snug_run_report(run, objective_of(forms, self.cost), outcome->bound, snug_write_layout,
                        &outcome->layout);
      }
      snug_run_charge(run, one->model.work);
      one->model.work = 0;
      finished &= has_finished(&self, one, number);
    }
    finished |= outcome->found && forms->instance->goal != SNUG_SPARSE &&
                objective_of(forms, self.cost) <= outcome->bound * (1 + 1e-5);
  }
  return true;
}
