#include "geom/tolerance.h"
#include "grid/methods.h"
#include "search/bounds.h"
#include "search/layout.h"

#include <string.h>

/* A pass fills one bin after another, each with the most value for its cost, and repeats a load for
 * as long as the order allows. Kinds that ended in poorly filled bins are worth more in the next
 * pass, which also searches longer. */

static const double FIRST_WORK = 4e5, WORK_GROWTH = 1.5;

typedef struct loading {
  snug_placement *placements;
  int32_t *bins;
  size_t count, bin_count;
  double cost;
} loading;

typedef struct shipper {
  snug_run *run;
  const snug_instance *instance;
  snug_lattice *lattices; /* by container */
  int32_t *fitting;       /* by container and item: the most that its sites allow */
  int32_t *left, *taken;  /* by item */
  int32_t *bins_left;     /* by container */
  double *values, *blame; /* by item */
  loading best, trial;
  double work;
  uint64_t searches;
} shipper;

static double area_of(const shipper *self, int32_t item) {
  return snug_shape_area(&self->instance->items[item].shape);
}

/* With nesting, a small circle will probably ride for free, so it is worth less than its area. */
static double worth_of(const shipper *self, int32_t item) {
  double area = area_of(self, item);
  return self->instance->nesting ? area * area / self->instance->containers->area : area;
}

/* Adds as many bins with this load as the order and the stock allow. */
static void ship(shipper *self, int container, const snug_chosen *load) {
  const snug_lattice *lattice = &self->lattices[container];
  size_t items = (size_t)lattice->kinds;
  memset(self->taken, 0, items * sizeof *self->taken);
  double area = 0, cost = self->instance->containers[container].cost;
  int32_t repeats = self->bins_left[container];
  for (int32_t i = 0; i < load->count; i++) {
    int item = load->sites[i] / lattice->nodes;
    area += area_of(self, item);
    repeats = (int32_t)snug_min(repeats, floor((double)self->left[item] / ++self->taken[item]));
  }
  for (size_t item = 0; item < items; item++) {
    self->left[item] -= repeats * self->taken[item];
    self->blame[item] +=
        repeats * self->taken[item] * self->instance->containers[container].area / area;
  }
  self->bins_left[container] -= repeats;
  for (loading *trial = &self->trial; repeats-- > 0; trial->cost += cost) {
    for (int32_t i = 0; i < load->count; i++) {
      trial->placements[trial->count++] =
          snug_lattice_placement(lattice, load->sites[i], (int32_t)trial->bin_count);
    }
    trial->bins[trial->bin_count++] = container;
  }
}

/* Sets `*shipped` unless nothing more fits anywhere. */
static bool ship_next(shipper *self, bool *shipped) {
  snug_arena scratch = snug_arena_make(self->run->arena.allocator);
  snug_chosen best = {.count = 0};
  int chosen = 0;
  double best_rate = 0;
  bool done = true;
  for (int container = 0; done && container < self->instance->container_count; container++) {
    snug_lattice *lattice = &self->lattices[container];
    for (int item = 0; item < lattice->kinds; item++) {
      lattice->most[item] =
          (int32_t)snug_min(self->left[item], self->fitting[container * lattice->kinds + item]);
      lattice->values[item] = self->values[item];
    }
    snug_grid_search search = {lattice, self->work, INFINITY, .stream = self->searches++};
    done = self->bins_left[container] == 0 || snug_search_grid(self->run, &scratch, &search);
    double rate = search.best.value / (self->instance->containers[container].cost + DBL_MIN);
    if (done && search.best.count > 0 && (best.count == 0 || rate > best_rate)) {
      best = search.best;
      best_rate = rate;
      chosen = container;
    }
  }
  *shipped = done && best.count > 0;
  if (*shipped) {
    ship(self, chosen, &best);
  }
  snug_arena_release(&scratch);
  return done;
}

/* Running out of effort does not cut the first pass short, or there would be no layout at all. */
static bool run_pass(shipper *self, size_t copies, bool is_first) {
  const snug_instance *instance = self->instance;
  for (int32_t item = 0; item < instance->item_count; item++) {
    self->left[item] = instance->items[item].count;
    self->blame[item] = 0;
  }
  for (int container = 0; container < instance->container_count; container++) {
    self->bins_left[container] = instance->containers[container].count;
  }
  self->trial = (loading){self->trial.placements, self->trial.bins, 0, 0, 0};
  bool done = true;
  for (bool shipped = true; done && shipped && self->trial.count < copies &&
                            (snug_run_continues(self->run, 0) ||
                             (is_first && snug_run_stopped(self->run) == SNUG_STOP_EFFORT));) {
    done = ship_next(self, &shipped);
  }
  for (int32_t item = 0; item < instance->item_count; item++) {
    double price = worth_of(self, item) * (self->blame[item] + 4.0 * self->left[item]) /
                   instance->items[item].count;
    self->values[item] = is_first ? price : sqrt(self->values[item] * price);
  }
  return done;
}

static bool prepare(shipper *self, snug_lattice_options options, size_t copies,
                    const char **refusal) {
  const snug_instance *instance = self->instance;
  snug_arena *arena = &self->run->arena;
  size_t items = (size_t)instance->item_count, containers = (size_t)instance->container_count;
  self->lattices = SNUG_NEW(arena, snug_lattice, containers);
  self->fitting = SNUG_NEW(arena, int32_t, containers * items);
  self->left = SNUG_NEW(arena, int32_t, items);
  self->taken = SNUG_NEW(arena, int32_t, items);
  self->bins_left = SNUG_NEW(arena, int32_t, containers);
  self->values = SNUG_NEW(arena, double, items);
  self->blame = SNUG_NEW(arena, double, items);
  self->best = (loading){SNUG_NEW(arena, snug_placement, copies), SNUG_NEW(arena, int32_t, copies),
                         0, 0, INFINITY};
  self->trial =
      (loading){SNUG_NEW(arena, snug_placement, copies), SNUG_NEW(arena, int32_t, copies), 0, 0, 0};
  for (size_t i = 0; !arena->failed && !*refusal && i < containers; i++) {
    if (snug_lattice_build(self->run, instance, (int)i, options, &self->lattices[i], refusal) &&
        !*refusal) {
      memcpy(self->fitting + i * items, self->lattices[i].most, items * sizeof *self->fitting);
    }
  }
  for (int32_t item = 0; !arena->failed && item < instance->item_count; item++) {
    self->values[item] = worth_of(self, item);
  }
  return !arena->failed;
}

bool snug_grid_bins(snug_run *run, const snug_instance *instance, snug_lattice_options options,
                    snug_outcome *outcome) {
  shipper self = {.run = run, .instance = instance, .work = FIRST_WORK};
  size_t copies = 0;
  for (int32_t item = 0; item < instance->item_count; item++) {
    copies += (size_t)instance->items[item].count;
  }
  if (!snug_bound_by_area(&run->arena, instance, outcome) ||
      !prepare(&self, options, copies, &outcome->refusal)) {
    return false;
  }
  for (size_t i = 0; i < outcome->misfit_count; i++) {
    copies -= (size_t)instance->items[outcome->misfits[i]].count;
  }
  for (bool is_first = true;
       !outcome->refusal && !outcome->optimal && (is_first || snug_run_continues(run, 0));
       is_first = false) {
    if (!run_pass(&self, copies, is_first)) {
      return false;
    }
    if (self.trial.count != self.best.count ? self.trial.count > self.best.count
                                            : self.trial.cost < self.best.cost) {
      loading beaten = self.best;
      self.best = self.trial;
      self.trial = beaten;
      outcome->optimal =
          self.best.count == copies && self.best.cost <= outcome->bound * (1 + 2 * SNUG_PRECISION);
      outcome->layout = (snug_layout){self.best.placements, .count = self.best.count};
      outcome->layout.bins = self.best.bins;
      outcome->layout.bin_count = self.best.bin_count;
      if (self.best.count == copies) {
        snug_run_report(run, self.best.cost, outcome->bound, snug_write_layout, &outcome->layout);
      }
    }
    self.work = snug_min(1e10, self.work * WORK_GROWTH);
    snug_run_charge(run, 1e4);
  }
  outcome->found = true;
  return true;
}
