#include "base/sort.h"
#include "base/team.h"
#include "geom/tolerance.h"
#include "rect/bin_walk.h"
#include "rect/blocks.h"
#include "rect/bounds.h"
#include "rect/goals.h"

/* Constructions give a first layout, bin after bin. A few walkers then look for a cheaper one, and
 * all start again from each that they find. */

enum { WALKERS = 4, FEWEST_BLOCK_COPIES = 8 };
static const double WORK_FOR_CONSTRUCTIONS = 1e8, WORK_PER_ROUND = 2e6;
static const double POLISH_WORK = 2e5, MOST_POLISH_WORK = 1e8; /* the first, for each copy */

typedef struct search {
  snug_packing *packing;
  const snug_kinds *set;
  snug_binning best, trial;
  snug_spots spots;
  double cost, floor, bound;
  snug_keyed *by_price; /* the containers, the cheapest for their area first */
  snug_bin_walker walkers[WALKERS];
  bool restart, polish;
  uint64_t round;
} search;

static bool is_settled(const search *self) {
  return self->cost <= self->floor * (1 + SNUG_PRECISION);
}

static double last_area(const snug_binning *layout) {
  return layout->bin_count ? layout->bins[snug_binning_emptiest(layout)].area : 0;
}

/* The emptiest bin comes last. */
static bool sketch(const void *source, snug_arena *arena, snug_outcome *outcome) {
  const search *self = source;
  const snug_binning *best = &self->best;
  snug_arena scratch = snug_arena_make(arena->allocator);
  snug_spot *spots = SNUG_NEW(&scratch, snug_spot, self->set->copies);
  outcome->bins = SNUG_NEW(arena, int32_t, best->bin_count);
  outcome->bin_count = best->bin_count;
  bool done = spots && outcome->bins;
  uint32_t emptiest = snug_binning_emptiest(best), count = 0;
  for (uint32_t i = 0; done && i < best->bin_count; i++) {
    const snug_load *bin = &best->bins[i + 1 == best->bin_count ? emptiest : i + (i >= emptiest)];
    outcome->bins[i] = bin->container;
    snug_binning_read(best, bin, spots + count);
    for (uint32_t end = count + bin->count; count < end; count++) {
      spots[count].bin = i;
    }
  }
  done = done && snug_kinds_layout(arena, self->set, NULL, spots, count, &outcome->layout);
  snug_arena_release(&scratch);
  return done;
}

static void consider(search *self, const snug_binning *layout) {
  double cost = layout->loose.count ? INFINITY : snug_binning_cost(layout);
  bool cheaper = cost < self->cost * (1 - SNUG_PRECISION);
  bool tidier = isinf(self->cost) ? layout->loose.area < self->best.loose.area
                                  : cost <= self->cost * (1 + SNUG_PRECISION) &&
                                        last_area(layout) < last_area(&self->best);
  if (cheaper || tidier) {
    snug_binning_copy(&self->best, layout);
    self->cost = cost;
  }
  if (cheaper) {
    self->restart = true;
    snug_run_report(self->packing->run, cost, self->bound, sketch, self);
  }
}

/* Leaves loose whatever `spots` lacks. */
static bool list_loose(search *self) {
  snug_arena scratch = snug_arena_make(self->packing->run->arena.allocator);
  uint32_t *placed = SNUG_NEW(&scratch, uint32_t, self->set->kind_count);
  for (uint32_t i = 0; placed && i < self->spots.count; i++) {
    placed[self->spots.at[i].face / 2]++;
  }
  for (uint32_t kind = 0; placed && kind < self->set->kind_count; kind++) {
    for (uint32_t copy = placed[kind]; copy < self->set->kinds[kind].count; copy++) {
      snug_binning_push(&self->trial, &self->trial.loose, &(snug_spot){.face = 2 * kind}, 1);
    }
  }
  snug_arena_release(&scratch);
  return placed != NULL;
}

/* The first bin's pattern serves for all the others of its container. */
static bool add_blocks(search *self, int container, uint32_t *pattern_start,
                       uint32_t *pattern_size) {
  snug_spots *spots = &self->spots;
  snug_run *run = self->packing->run;
  uint32_t left = self->set->copies - spots->count;
  if (*pattern_size > 0) {
    for (uint32_t i = 0; i < *pattern_size && i < left; i++) {
      spots->at[spots->count++] = spots->at[*pattern_start + i];
    }
    return true;
  }
  *pattern_start = spots->count;
  snug_run_charge(run, snug_pack_blocks(self->set, 0, self->set->spaces[container].size, left,
                                        run->seed, spots));
  *pattern_size = spots->count - *pattern_start;
  return snug_sort_spots(run->arena.allocator, spots->at + *pattern_start, *pattern_size);
}

/* Uses the containers in turn, from the one at `first` in the order of price. */
static bool construct_bins(search *self, int first, bool by_blocks) {
  const snug_instance *instance = self->set->instance;
  snug_spots *spots = &self->spots;
  snug_binning_clear(&self->trial);
  spots->count = 0;
  for (int turn = 0; turn < instance->container_count; turn++) {
    int container = (int)self->by_price[turn == 0 ? first : turn - (turn <= first)].index;
    const snug_space *space = &self->set->spaces[container];
    uint32_t pattern_start = 0, pattern_size = 0;
    for (int32_t used = 0;
         used < instance->containers[container].count && spots->count < self->set->copies; used++) {
      uint32_t before = spots->count;
      if (!by_blocks) {
        snug_packing_construct(self->packing, *space, true, spots);
      } else if (!space->obstruction_count &&
                 !add_blocks(self, container, &pattern_start, &pattern_size)) {
        return false;
      }
      if (spots->count == before) {
        break;
      }
      snug_binning_push(&self->trial, snug_binning_open(&self->trial, container),
                        spots->at + before, spots->count - before);
      if (used % 256 == 255 && !snug_run_continues(self->packing->run, 0) &&
          snug_run_stopped(self->packing->run) != SNUG_STOP_EFFORT) {
        break;
      }
    }
  }
  if (spots->count < self->set->copies && !list_loose(self)) {
    return false;
  }
  consider(self, &self->trial);
  return true;
}

static bool construct_first(search *self) {
  snug_run *run = self->packing->run;
  bool done = true,
       one_kind = self->set->kind_count == 1 && self->set->copies >= FEWEST_BLOCK_COPIES;
  for (int rule = 0; done && rule < SNUG_SEQUENCE_RULES; rule++) {
    done = snug_packing_order(self->packing, rule);
    for (int first = 0; done && first < self->set->instance->container_count; first++) {
      done = construct_bins(self, first, one_kind && rule == 1);
      if (run->work_done > WORK_FOR_CONSTRUCTIONS || !snug_run_continues(run, 0)) {
        return done;
      }
    }
  }
  return done;
}

/* The cheapest way to buy the items' area, if part of a bin could be bought. */
static double cost_of_area(const search *self, bool of_kinds) {
  const snug_instance *instance = self->set->instance;
  double area = of_kinds ? self->set->area * (1 - SNUG_PRECISION) : snug_grown_area(self->set),
         cost = 0, price = 0;
  double border = 2 * instance->margin - instance->gap, cheapest = INFINITY;
  bool whole_costs = true;
  for (int i = 0; i < instance->container_count; i++) {
    const snug_space *space = &self->set->spaces[self->by_price[i].index];
    const snug_container *container = &instance->containers[self->by_price[i].index];
    double room = of_kinds ? snug_space_area(space, space->size, 0)
                           : snug_max(0, container->limit.x - border) *
                                 snug_max(0, container->limit.y - border);
    double bins = room > 0 ? snug_min(container->count, snug_max(0, area) / room) : 0;
    /* The order of price is that of the kinds' spaces, which true areas need not follow. */
    price = i == 0 || room > 0
                ? snug_min(i ? price : INFINITY, container->cost / snug_max(room, DBL_MIN))
                : price;
    area = bins < container->count && room > 0 ? 0 : area - bins * room;
    cost += (instance->container_count == 1 ? ceil(bins) : bins) * container->cost;
    cheapest = snug_min(cheapest, container->cost);
    whole_costs &= container->cost == floor(container->cost);
  }
  cost = of_kinds || instance->container_count == 1 ? cost : price * snug_grown_area(self->set);
  return area > 0 ? INFINITY : snug_max(cheapest, whole_costs ? ceil(cost) : cost);
}

static void find_bounds(search *self) {
  const snug_kinds *set = self->set;
  const snug_container *only =
      set->instance->container_count == 1 ? set->instance->containers : NULL;
  self->floor = set->copies ? cost_of_area(self, true) : 0;
  if (only && set->copies) {
    double boxes = snug_least_boxes(set, set->space);
    self->floor = boxes > only->count ? INFINITY : snug_max(self->floor, boxes * only->cost);
  }
  self->bound = set->faithful || !set->copies ? self->floor : cost_of_area(self, false);
}

static void walk(void *context, int index, int worker) {
  search *self = context;
  snug_bin_walker walker = self->walkers[index]; /* a copy, as neighbours share cache lines */
  snug_random random =
      snug_random_stream(self->packing->run->seed, self->round * WALKERS + (uint64_t)index);
  double limit = WORK_PER_ROUND + 100.0 * self->set->copies;
  bool choice_of_bins = self->set->instance->container_count > 1;
  double patience = choice_of_bins ? 20 * sqrt((double)self->round + 1) : 1000;
  walker.work = 0;
  for (bool restart = self->restart;
       walker.work < limit && !walker.out_of_memory && (restart || !walker.is_cheaper) &&
       snug_run_continues(self->packing->run, worker);
       restart = false) {
    if (restart || walker.stalled > patience * self->best.bin_count) {
      snug_bin_walker_start(&walker, &self->best, self->polish, &random);
    }
    snug_bin_walk(&walker, self->packing->run, worker, limit, &random);
    walker.work += 1000;
  }
  self->walkers[index] = walker;
}

/* Once the cost is settled, a little more work goes to emptying the last bin. */
static bool improve(search *self) {
  snug_run *run = self->packing->run;
  double polish_left = snug_min(MOST_POLISH_WORK, POLISH_WORK * self->set->copies);
  self->restart = true;
  while ((!is_settled(self) ||
          (polish_left > 0 && self->best.bin_count > 1 && !self->best.loose.count)) &&
         snug_run_continues(run, 0)) {
    self->polish = is_settled(self);
    snug_parallel(run, WALKERS, walk, self);
    self->round++;
    self->restart = false;
    for (int i = 0; i < WALKERS; i++) {
      snug_bin_walker *walker = &self->walkers[i];
      if (walker->out_of_memory) {
        return false;
      }
      if (walker->has_find) {
        consider(self, &walker->find);
      }
      self->restart |= walker->is_cheaper;
      walker->has_find = false;
      snug_run_charge(run, walker->work);
      polish_left -= self->polish ? walker->work : 0;
    }
  }
  return true;
}

/* The emptiest bin goes last. */
static bool hand_back(const search *self, snug_outcome *outcome) {
  outcome->found = true;
  outcome->infeasible |= isinf(self->bound);
  outcome->bound = isinf(self->bound) ? NAN : self->bound;
  outcome->optimal = !isinf(self->cost) && self->cost <= self->bound * (1 + SNUG_PRECISION);
  return sketch(self, &self->packing->run->arena, outcome);
}

bool snug_fill_bins(snug_packing *packing, snug_outcome *outcome) {
  const snug_kinds *set = &packing->set;
  snug_arena *arena = &packing->run->arena;
  size_t containers = (size_t)set->instance->container_count;
  search self = {.packing = packing,
                 .set = set,
                 .cost = INFINITY,
                 .by_price = SNUG_NEW(arena, snug_keyed, containers)};
  snug_binning_init(arena, set, &self.best);
  snug_binning_init(arena, set, &self.trial);
  snug_spots_init(arena, set, &self.spots);
  for (int i = 0; i < WALKERS; i++) {
    snug_bin_walker_init(arena, set, &self.walkers[i]);
  }
  for (uint32_t i = 0; !arena->failed && i < containers; i++) {
    double room = snug_space_area(&set->spaces[i], set->spaces[i].size, 0);
    self.by_price[i] = (snug_keyed){
        snug_key_of_double(room > 0 ? set->instance->containers[i].cost / room : INFINITY), i};
  }
  if (arena->failed || !snug_sort_keyed(arena->allocator, self.by_price, containers)) {
    return false;
  }
  self.best.loose.area = INFINITY;
  find_bounds(&self);
  return construct_first(&self) && improve(&self) && hand_back(&self, outcome);
}
