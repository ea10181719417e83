#include "base/sort.h"
#include "base/team.h"
#include "search/bounds.h"
#include "search/layout.h"
#include "smooth/method.h"

#include <string.h>

/* A walker adds one copy at a time to a container, and hops until the overlaps are gone or it gives
 * up. For "fill" it keeps one container, and may trade a copy for a more valuable one. For "bins"
 * it fills one container after another, and then starts over with more patience. */

static const double PADDING = 1e-6;

typedef struct loading {
  snug_placement *placements;
  int32_t *bins;
  size_t count, bin_count;
  double worth; /* greater is better */
} loading;

typedef struct walker {
  snug_model model;
  snug_state valid, current;
  int32_t *placed; /* by item */
  snug_keyed *order;
  int32_t next; /* in the order; past the last, the container is full */
  double patience, starts;
  loading trial, best;
} walker;

typedef struct search {
  snug_run *run;
  const snug_instance *instance;
  snug_smooth_options options;
  const snug_outcome *outcome; /* for its misfits */
  walker walkers[SNUG_SMOOTH_WALKERS];
  size_t capacity, copies; /* of a loading; and those that must be placed */
  double bonus;            /* a required copy's worth, beyond any value or cost */
  uint64_t round;
} search;

/* Hops from the state in hand towards one without overlap. */
static bool make_valid(walker *one, double hops) {
  snug_model *model = &one->model;
  snug_relax(model, 0);
  snug_state_copy(model, &one->current, &model->now);
  for (; !snug_model_is_valid(model) && hops > 0 && snug_model_continues(model); hops--) {
    snug_model_restore(model, &one->current);
    if (snug_chance(model) < 0.03) {
      snug_scatter(model);
    } else {
      snug_hop(model);
    }
    snug_relax(model, one->current.energy);
    if (model->now.energy < 1.02 * one->current.energy) {
      if (model->now.energy < 0.01 && !snug_model_is_valid(model)) {
        snug_relax(model, 0);
      }
      snug_state_copy(model, &one->current, &model->now);
    }
  }
  return snug_model_is_valid(model);
}

static bool is_owed(const search *self, const walker *one, int32_t item) {
  return self->instance->goal == SNUG_BINS ||
         one->placed[item] < self->instance->items[item].min_count;
}

static bool has_area_for(const walker *one, int32_t item) {
  const snug_model *model = &one->model;
  double area = model->forms->items[item].area, unit = model->forms->unit;
  for (int i = 0; i < model->now.count; i++) {
    area += snug_body_form(model, i)->area;
  }
  return area * unit * unit <=
         model->forms->instance->containers[model->room - model->forms->rooms].area;
}

/* Adds a copy, in place of the body `replaced` if that is not -1. */
static bool try_to_add(walker *one, int32_t item, int replaced) {
  snug_model *model = &one->model;
  snug_model_restore(model, &one->valid);
  model->work += 500 + 2.0 * model->now.count;
  if (replaced < 0 && (model->now.count == model->capacity || !has_area_for(one, item))) {
    return false;
  }
  int body = replaced < 0 ? model->now.count++ : replaced;
  model->now.items[body] = item;
  if (replaced < 0) {
    snug_body_values(model, body)[0] = snug_body_values(model, body)[1] = -1e6;
    snug_move_to_vacancy(model, body);
  }
  snug_turn_body(model, body);
  if (!make_valid(one, one->patience)) {
    return false;
  }
  if (replaced >= 0) {
    one->placed[one->valid.items[replaced]]--;
  }
  one->placed[item]++;
  snug_state_copy(model, &one->valid, &model->now);
  return true;
}

static void order_items(const search *self, walker *one) {
  double noise = one->starts > 1 ? snug_chance(&one->model) : 0,
         by_density = one->starts > 1 && snug_chance(&one->model) < 0.5;
  for (int32_t i = 0; i < self->instance->item_count; i++) {
    double area = log(one->model.forms->items[i].area);
    double key = self->instance->goal == SNUG_BINS
                     ? area
                     : log(self->instance->items[i].value + 1e-300) - 0.9 * by_density * area;
    one->order[i] = (snug_keyed){
        snug_key_of_double(-key - 1e4 * is_owed(self, one, i) - noise * snug_chance(&one->model)),
        (uint32_t)i};
  }
  one->model.out_of_memory |=
      !snug_sort_keyed(self->run->arena.allocator, one->order, (size_t)self->instance->item_count);
  one->next = 0;
}

static void keep_if_best(const search *self, walker *one) {
  loading *trial = &one->trial;
  trial->worth = 0;
  for (int32_t i = 0; i < self->instance->item_count; i++) {
    const snug_item *item = &self->instance->items[i];
    trial->worth += self->instance->goal == SNUG_BINS
                        ? one->placed[i] * self->bonus
                        : one->placed[i] * item->value +
                              snug_min(one->placed[i], item->min_count) * self->bonus;
  }
  for (size_t i = 0; self->instance->goal == SNUG_BINS && i < trial->bin_count; i++) {
    trial->worth -= self->instance->containers[trial->bins[i]].cost;
  }
  if (trial->worth > one->best.worth) {
    memcpy(one->best.placements, trial->placements, trial->count * sizeof *trial->placements);
    memcpy(one->best.bins, trial->bins, trial->bin_count * sizeof *trial->bins);
    one->best = (loading){one->best.placements, one->best.bins, trial->count, trial->bin_count,
                          trial->worth};
  }
}

/* Opens a random container of which some are left. Returns false when there is none. */
static bool open_bin(const search *self, walker *one) {
  int count = self->instance->container_count,
      first = (int)snug_random_below(&one->model.random, (uint32_t)count);
  for (int i = 0; i < count; i++) {
    int container = (first + i) % count;
    int64_t left = self->instance->containers[container].count;
    for (size_t bin = 0; bin < one->trial.bin_count; bin++) {
      left -= one->trial.bins[bin] == container;
    }
    if (left > 0) {
      one->model.room = &one->model.forms->rooms[container];
      one->valid.count = 0;
      order_items(self, one);
      return true;
    }
  }
  return false;
}

static void start(const search *self, walker *one) {
  memset(one->placed, 0, (size_t)self->instance->item_count * sizeof *one->placed);
  one->trial.count = one->trial.bin_count = 0;
  one->patience = 2 * pow(1.6, snug_min(one->starts++, 14));
  open_bin(self, one);
  if (self->instance->goal == SNUG_FILL && self->options.earlier.count > 0 &&
      (one->starts == 1 || snug_chance(&one->model) < 0.7)) {
    snug_model_adopt(&one->model, self->options.earlier);
    one->patience *= 8;
    if (make_valid(one, 0)) {
      snug_state_copy(&one->model, &one->valid, &one->model.now);
    }
    for (int i = 0; i < one->valid.count; i++) {
      one->placed[one->valid.items[i]]++;
    }
    order_items(self, one);
  }
}

/* A body that the item would be worth trading for, or -1. */
static int find_trade(const search *self, walker *one, int32_t item) {
  int body = (int)snug_random_below(&one->model.random, (uint32_t)one->valid.count);
  if (self->instance->goal != SNUG_FILL || one->valid.count == 0) {
    return -1;
  }
  const snug_item *old = &self->instance->items[one->valid.items[body]];
  bool spare = one->placed[one->valid.items[body]] > old->min_count;
  return spare && (is_owed(self, one, item) || old->value < self->instance->items[item].value)
             ? body
             : -1;
}

static void write_bin(walker *one) {
  snug_model_restore(&one->model, &one->valid);
  snug_model_placements(&one->model, (int32_t)one->trial.bin_count,
                        one->trial.placements + one->trial.count);
  one->trial.count += (size_t)one->valid.count;
  one->trial.bins[one->trial.bin_count++] = (int32_t)(one->model.room - one->model.forms->rooms);
}

static void step(const search *self, walker *one) {
  bool fills = self->instance->goal == SNUG_FILL;
  if (one->next < self->instance->item_count) {
    int32_t item = (int32_t)one->order[one->next].index;
    bool was_owed = is_owed(self, one, item), added = false;
    if (!snug_is_misfit(self->outcome, item) &&
        one->placed[item] < self->instance->items[item].count &&
        (was_owed || self->instance->items[item].value > 0)) {
      int trade = find_trade(self, one, item);
      added = try_to_add(one, item, -1) || (trade >= 0 && try_to_add(one, item, trade));
    }
    one->next += !added;
    if (added && fills) {
      one->trial.count = one->trial.bin_count = 0;
      write_bin(one);
      keep_if_best(self, one);
    }
    if (added && was_owed && !is_owed(self, one, item)) {
      order_items(self, one);
    }
    return;
  }
  bool was_empty = one->valid.count == 0;
  if (!fills && !was_empty) {
    write_bin(one);
  }
  if (fills || one->trial.count == self->copies ||
      (was_empty && snug_chance(&one->model) * self->instance->container_count <= 1) ||
      !open_bin(self, one)) {
    if (!fills) {
      keep_if_best(self, one);
    }
    one->next = -1;
  }
}

static bool has_finished(const search *self, const walker *one, int number) {
  return one->next < 0 && one->starts * SNUG_SMOOTH_WALKERS + number >= self->options.starts;
}

static void walk(void *context, int number, int worker) {
  search *self = context;
  walker one = self->walkers[number]; /* a copy, as neighbours share cache lines */
  snug_model_begin_round(&one.model, self->round, number, worker);
  while (one.model.work < SNUG_SMOOTH_ROUND && !has_finished(self, &one, number) &&
         snug_model_continues(&one.model)) {
    one.model.work += 200 + 20.0 * self->instance->item_count;
    if (one.next < 0) {
      start(self, &one);
    } else {
      step(self, &one);
    }
  }
  self->walkers[number] = one;
}

static loading new_loading(snug_arena *arena, size_t capacity) {
  return (loading){SNUG_NEW(arena, snug_placement, capacity),
                   SNUG_NEW(arena, int32_t, capacity + 1), 0, 0, 0};
}

static bool prepare(search *self, const snug_forms *forms, const snug_outcome *outcome) {
  const snug_instance *instance = self->instance;
  snug_arena *arena = &self->run->arena;
  self->outcome = outcome;
  double copies = 0, dearest = 0;
  for (int32_t i = 0; i < instance->item_count; i++) {
    const snug_item *item = &instance->items[i];
    double room = instance->goal == SNUG_FILL
                      ? floor(instance->containers->area / snug_shape_area(&item->shape))
                      : INFINITY;
    copies += snug_is_misfit(outcome, i) ? 0 : snug_min(item->count, room);
    self->copies += snug_is_misfit(outcome, i)
                        ? 0
                        : (size_t)(instance->goal == SNUG_FILL ? item->min_count : item->count);
  }
  for (int i = 0; i < instance->container_count; i++) {
    dearest = snug_max(dearest, instance->containers[i].cost);
  }
  self->capacity = (size_t)snug_min(copies, SNUG_MOST_BODIES);
  self->bonus = 1 + (instance->goal == SNUG_FILL ? outcome->bound : dearest * copies);
  for (walker *one = self->walkers; one < self->walkers + SNUG_SMOOTH_WALKERS; one++) {
    *one = (walker){.placed = SNUG_NEW(arena, int32_t, (size_t)instance->item_count),
                    .order = SNUG_NEW(arena, snug_keyed, (size_t)instance->item_count),
                    .next = -1,
                    .trial = new_loading(arena, self->capacity),
                    .best = new_loading(arena, self->capacity)};
    snug_model_init(self->run, forms, (int)self->capacity, &one->model);
    snug_state_init(arena, &one->model, &one->valid);
    snug_state_init(arena, &one->model, &one->current);
    one->model.padding = PADDING;
  }
  return !arena->failed;
}

static void hand_back(const loading *best, snug_outcome *outcome) {
  outcome->found = true;
  outcome->layout = (snug_layout){best->placements, .count = best->count};
  outcome->layout.bins = best->bins;
  outcome->layout.bin_count = best->bin_count;
}

bool snug_smooth_load(snug_run *run, const snug_forms *forms, snug_smooth_options options,
                      snug_outcome *outcome) {
  search self = {.run = run, .instance = forms->instance, .options = options};
  if (!prepare(&self, forms, outcome)) {
    return false;
  }
  const loading *best = &self.walkers->best;
  double reported = 0;
  outcome->optimal = self.capacity == 0;
  for (bool finished = outcome->optimal; !finished && snug_run_continues(run, 0); self.round++) {
    snug_parallel(run, SNUG_SMOOTH_WALKERS, walk, &self);
    finished = true;
    for (int number = 0; number < SNUG_SMOOTH_WALKERS; number++) {
      walker *one = &self.walkers[number];
      if (one->model.out_of_memory) {
        return false;
      }
      best = one->best.worth > best->worth ? &one->best : best;
      snug_run_charge(run, one->model.work);
      one->model.work = 0;
      finished &= has_finished(&self, one, number);
    }
    double beyond = best->worth - (double)self.copies * self.bonus;
    bool fills = self.instance->goal == SNUG_FILL,
         complete = fills ? beyond >= 0 : best->count == self.copies;
    if (complete && best->worth > reported) {
      reported = best->worth;
      hand_back(best, outcome);
      snug_run_report(run, fabs(beyond), outcome->bound, snug_write_layout, &outcome->layout);
      outcome->optimal = fills ? snug_fill_reaches(beyond, outcome->bound)
                               : -beyond <= outcome->bound * (1 + 1e-9);
    }
    finished |= outcome->optimal;
  }
  hand_back(best, outcome);
  return true;
}
