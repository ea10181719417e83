#include "base/sort.h"
#include "base/team.h"
#include "geom/tolerance.h"
#include "rect/bounds/lower_bounds.h"
#include "rect/goals/bin_search.h"
#include "rect/goals/block_patterns.h"
#include "rect/goals/goals.h"

/* Constructions give a first layout, bin after bin. A few walkers then look for a cheaper one, and
 * all start again from each that they find. */

enum { WALKERS = 4, FEWEST_BLOCK_COPIES = 8 };
static const double WORK_FOR_CONSTRUCTIONS = 1e8, WORK_PER_ROUND = 2e6;
static const double POLISH_WORK = 2e5, MOST_POLISH_WORK = 1e8; /* the first, for each copy */

typedef struct search {
  snug_rect_workspace *workspace;
  const snug_rect_instance *rects;
  snug_binning best, trial;
  snug_rect_layout spots;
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
static bool write_layout(const void *source, snug_arena *arena, snug_layout *layout) {
  const search *self = source;
  const snug_binning *best = &self->best;
  snug_arena scratch = snug_arena_make(arena->allocator);
  snug_rect_placement *spots = SNUG_NEW(&scratch, snug_rect_placement, self->rects->copies);
  layout->bins = SNUG_NEW(arena, int32_t, best->bin_count);
  layout->bin_count = best->bin_count;
  bool done = spots && layout->bins;
  uint32_t emptiest = snug_binning_emptiest(best), count = 0;
  for (uint32_t i = 0; done && i < best->bin_count; i++) {
    const snug_load *bin = &best->bins[i + 1 == best->bin_count ? emptiest : i + (i >= emptiest)];
    layout->bins[i] = bin->container;
    snug_binning_read(best, bin, spots + count);
    for (uint32_t end = count + bin->count; count < end; count++) {
      spots[count].bin = i;
    }
  }
  done = done && snug_rect_write_placements(arena, self->rects, NULL, spots, count, layout);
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
    snug_run_report(self->workspace->run, cost, self->bound, write_layout, self);
  }
}

/* Leaves loose whatever `spots` lacks. */
static bool list_loose(search *self) {
  snug_arena scratch = snug_arena_make(self->workspace->run->arena.allocator);
  uint32_t *placed = SNUG_NEW(&scratch, uint32_t, self->rects->kind_count);
  for (uint32_t i = 0; placed && i < self->spots.count; i++) {
    placed[self->spots.placements[i].orientation / 2]++;
  }
  for (uint32_t kind = 0; placed && kind < self->rects->kind_count; kind++) {
    for (uint32_t copy = placed[kind]; copy < self->rects->kinds[kind].count; copy++) {
      snug_binning_push(&self->trial, &self->trial.loose,
                        &(snug_rect_placement){.orientation = 2 * kind}, 1);
    }
  }
  snug_arena_release(&scratch);
  return placed != NULL;
}

/* The first bin's pattern serves for all the others of its container. */
static bool add_blocks(search *self, int container, uint32_t *pattern_start,
                       uint32_t *pattern_size) {
  snug_rect_layout *spots = &self->spots;
  snug_run *run = self->workspace->run;
  uint32_t left = self->rects->copies - spots->count;
  if (*pattern_size > 0) {
    for (uint32_t i = 0; i < *pattern_size && i < left; i++) {
      spots->placements[spots->count++] = spots->placements[*pattern_start + i];
    }
    return true;
  }
  *pattern_start = spots->count;
  snug_run_charge(run, snug_pack_blocks(self->rects, 0, self->rects->containers[container].size,
                                        left, run->seed, spots));
  *pattern_size = spots->count - *pattern_start;
  return snug_sort_from_bottom(run->arena.allocator, spots->placements + *pattern_start,
                               *pattern_size);
}

/* Uses the containers in turn, from the one at `first` in the order of price. */
static bool construct_bins(search *self, int first, bool by_blocks) {
  const snug_instance *instance = self->rects->instance;
  snug_rect_layout *spots = &self->spots;
  snug_binning_clear(&self->trial);
  spots->count = 0;
  for (int turn = 0; turn < instance->container_count; turn++) {
    int container = (int)self->by_price[turn == 0 ? first : turn - (turn <= first)].index;
    const snug_rect_container *space = &self->rects->containers[container];
    uint32_t pattern_start = 0, pattern_size = 0;
    for (int32_t used = 0;
         used < instance->containers[container].count && spots->count < self->rects->copies;
         used++) {
      uint32_t before = spots->count;
      if (!by_blocks) {
        snug_workspace_construct(self->workspace, *space, true, spots);
      } else if (!space->obstacle_count &&
                 !add_blocks(self, container, &pattern_start, &pattern_size)) {
        return false;
      }
      if (spots->count == before) {
        break;
      }
      snug_binning_push(&self->trial, snug_binning_open(&self->trial, container),
                        spots->placements + before, spots->count - before);
      if (used % 256 == 255 && !snug_run_continues(self->workspace->run, 0) &&
          snug_run_stopped(self->workspace->run) != SNUG_STOP_EFFORT) {
        break;
      }
    }
  }
  if (spots->count < self->rects->copies && !list_loose(self)) {
    return false;
  }
  consider(self, &self->trial);
  return true;
}

static bool construct_first(search *self) {
  snug_run *run = self->workspace->run;
  bool done = true,
       one_kind = self->rects->kind_count == 1 && self->rects->copies >= FEWEST_BLOCK_COPIES;
  for (int rule = 0; done && rule < SNUG_SEQUENCE_RULES; rule++) {
    done = snug_workspace_order(self->workspace, rule);
    for (int first = 0; done && first < self->rects->instance->container_count; first++) {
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
  const snug_instance *instance = self->rects->instance;
  double area = of_kinds ? self->rects->area * (1 - SNUG_PRECISION) : snug_grown_area(self->rects),
         cost = 0, price = 0;
  double border = 2 * instance->margin - instance->gap, cheapest = INFINITY;
  bool whole_costs = true;
  for (int i = 0; i < instance->container_count; i++) {
    const snug_rect_container *space = &self->rects->containers[self->by_price[i].index];
    const snug_container *container = &instance->containers[self->by_price[i].index];
    double room = of_kinds ? snug_free_area(space, space->size, 0)
                           : snug_max(0, container->limit.x - border) *
                                 snug_max(0, container->limit.y - border);
    double bins = room > 0 ? snug_min(container->count, snug_max(0, area) / room) : 0;
    /* The order of price is that of the kinds' containers, which true areas need not follow. */
    price = i == 0 || room > 0
                ? snug_min(i ? price : INFINITY, container->cost / snug_max(room, DBL_MIN))
                : price;
    area = bins < container->count && room > 0 ? 0 : area - bins * room;
    cost += (instance->container_count == 1 ? ceil(bins) : bins) * container->cost;
    cheapest = snug_min(cheapest, container->cost);
    whole_costs &= container->cost == floor(container->cost);
  }
  cost = of_kinds || instance->container_count == 1 ? cost : price * snug_grown_area(self->rects);
  return area > 0 ? INFINITY : snug_max(cheapest, whole_costs ? ceil(cost) : cost);
}

static void find_bounds(search *self) {
  const snug_rect_instance *rects = self->rects;
  const snug_container *only =
      rects->instance->container_count == 1 ? rects->instance->containers : NULL;
  self->floor = rects->copies ? cost_of_area(self, true) : 0;
  if (only && rects->copies) {
    double boxes = snug_least_boxes(rects, rects->space);
    self->floor = boxes > only->count ? INFINITY : snug_max(self->floor, boxes * only->cost);
  }
  self->bound = rects->equivalent || !rects->copies ? self->floor : cost_of_area(self, false);
}

static void walk(void *context, int index, int worker) {
  search *self = context;
  snug_bin_walker walker = self->walkers[index]; /* a copy, as neighbours share cache lines */
  snug_random random =
      snug_random_stream(self->workspace->run->seed, self->round * WALKERS + (uint64_t)index);
  double limit = WORK_PER_ROUND + 100.0 * self->rects->copies;
  bool choice_of_bins = self->rects->instance->container_count > 1;
  double patience = choice_of_bins ? 20 * sqrt((double)self->round + 1) : 1000;
  walker.work = 0;
  for (bool restart = self->restart;
       walker.work < limit && !walker.out_of_memory && (restart || !walker.is_cheaper) &&
       snug_run_continues(self->workspace->run, worker);
       restart = false) {
    if (restart || walker.stalled > patience * self->best.bin_count) {
      snug_bin_walker_start(&walker, &self->best, self->polish, &random);
    }
    snug_bin_walk(&walker, self->workspace->run, worker, limit, &random);
    walker.work += 1000;
  }
  self->walkers[index] = walker;
}

/* Once the cost is settled, a little more work goes to emptying the last bin. */
static bool improve(search *self) {
  snug_run *run = self->workspace->run;
  double polish_left = snug_min(MOST_POLISH_WORK, POLISH_WORK * self->rects->copies);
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
  return write_layout(self, &self->workspace->run->arena, &outcome->layout);
}

bool snug_solve_bins(snug_rect_workspace *workspace, snug_outcome *outcome) {
  const snug_rect_instance *rects = &workspace->rects;
  snug_arena *arena = &workspace->run->arena;
  size_t containers = (size_t)rects->instance->container_count;
  search self = {.workspace = workspace,
                 .rects = rects,
                 .cost = INFINITY,
                 .by_price = SNUG_NEW(arena, snug_keyed, containers)};
  snug_binning_init(arena, rects, &self.best);
  snug_binning_init(arena, rects, &self.trial);
  snug_rect_layout_init(arena, rects, &self.spots);
  for (int i = 0; i < WALKERS; i++) {
    snug_bin_walker_init(arena, rects, &self.walkers[i]);
  }
  for (uint32_t i = 0; !arena->failed && i < containers; i++) {
    double room = snug_free_area(&rects->containers[i], rects->containers[i].size, 0);
    self.by_price[i] = (snug_keyed){
        snug_key_of_double(room > 0 ? rects->instance->containers[i].cost / room : INFINITY), i};
  }
  if (arena->failed || !snug_sort_keyed(arena->allocator, self.by_price, containers)) {
    return false;
  }
  self.best.loose.area = INFINITY;
  find_bounds(&self);
  return construct_first(&self) && improve(&self) && hand_back(&self, outcome);
}
