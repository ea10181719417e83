/* The goal "bins", by sequential value correction. A pass fills one bin after another. For each
 * bin it searches the grid of every container in stock, takes the choice with the most value for
 * its cost, and repeats that bin as often as the copies and the stock allow. Kinds that ended in
 * poorly filled bins, or in none, are worth more in the next pass, which also searches longer.
 *
 * The state is the kinds' values, the layout of the pass in hand, and the best layout. Every
 * layout is valid, though it may leave copies out. */
#include "grid/methods.h"
#include "grid/search.h"
#include "grid/tuning.h"
#include "search/bounds.h"
#include "search/layout.h"

typedef struct kind_state {
  int32_t left;   /* the copies that this pass has not placed yet */
  int32_t in_bin; /* the copies in the bin that is being added */
  double usage;   /* over the placed copies, the sum of their bin's area over its filled area */
  double value;
} kind_state;

typedef struct bin_search {
  snug_run *run;
  const snug_instance *instance;
  snug_circle_grid *grids; /* by container */
  kind_state *kinds;
  snug_layout layout; /* of the pass in hand */
  size_t copies;      /* to be placed; misfits do not count */
  int32_t *stock;     /* by container: the bins that this pass may still open */
  double work;        /* of each search in this pass */
  uint64_t searches;
} bin_search;

/* With nesting a small circle probably fits inside another, so it is worth less than its area. */
static double base_value(const snug_instance *instance, int32_t item) {
  double area = snug_shape_area(&instance->items[item].shape);
  return instance->nesting ? area * area / instance->containers->area : area;
}

/* Adds as many bins with this choice as the copies and the stock allow. */
static void add_bins(bin_search *self, int container, const snug_grid_choice *choice) {
  const snug_instance *instance = self->instance;
  double filled = 0;
  int32_t repeats = self->stock[container];
  for (int32_t i = 0; i < choice->count; i++) {
    int item = choice->sites[i] / choice->grid->nodes;
    filled += snug_shape_area(&instance->items[item].shape);
    self->kinds[item].in_bin++;
    int32_t enough_for = self->kinds[item].left / self->kinds[item].in_bin;
    repeats = enough_for < repeats ? enough_for : repeats;
  }
  for (kind_state *kind = self->kinds; kind < self->kinds + instance->item_count; kind++) {
    kind->left -= repeats * kind->in_bin;
    kind->usage += repeats * kind->in_bin * instance->containers[container].area / filled;
    kind->in_bin = 0;
  }
  self->stock[container] -= repeats;
  for (int32_t i = 0; i < repeats; i++) {
    snug_layout_open_bin(&self->layout, container);
    snug_grid_choice_place(choice, &self->layout);
  }
}

/* Adds nothing if no copy that is left fits anywhere. Returns false when out of memory. */
static bool fill_next_bin(bin_search *self, snug_arena *scratch) {
  snug_grid_choice best = {.count = 0};
  int best_container = 0;
  double best_rate = 0;
  for (int container = 0; container < self->instance->container_count; container++) {
    snug_circle_grid *grid = &self->grids[container];
    for (int item = 0; item < grid->kinds; item++) {
      grid->most[item] = (int32_t)snug_min(self->kinds[item].left, grid->site_counts[item]);
      grid->values[item] = self->kinds[item].value;
    }
    snug_grid_search search = {grid, self->work, .number = self->searches++};
    if (self->stock[container] > 0 && !snug_grid_search_run(self->run, scratch, &search)) {
      return false;
    }
    double value = -search.best.quality.cost;
    double rate = value / (self->instance->containers[container].cost + DBL_MIN);
    if (search.best.count > 0 && (best.count == 0 || rate > best_rate)) {
      best = search.best;
      best_rate = rate;
      best_container = container;
    }
  }
  if (best.count > 0) {
    add_bins(self, best_container, &best);
  }
  return true;
}

/* Running out of effort does not cut the first pass short, or there would be no layout at all. */
static bool pass_continues(snug_run *run, bool is_first) {
  return is_first ? snug_run_continues_despite_effort(run) : snug_run_continues(run, 0);
}

static bool run_pass(bin_search *self, bool is_first) {
  const snug_instance *instance = self->instance;
  for (int32_t item = 0; item < instance->item_count; item++) {
    double value = is_first ? base_value(instance, item) : self->kinds[item].value;
    self->kinds[item] = (kind_state){.left = instance->items[item].count, .value = value};
  }
  for (int container = 0; container < instance->container_count; container++) {
    self->stock[container] = instance->containers[container].count;
  }
  self->layout.count = self->layout.bin_count = 0;
  bool done = true, added = true;
  while (done && added && self->layout.count < self->copies &&
         pass_continues(self->run, is_first)) {
    size_t before = self->layout.count;
    snug_arena scratch = snug_arena_make(self->run->arena.allocator);
    done = fill_next_bin(self, &scratch);
    snug_arena_release(&scratch);
    added = self->layout.count > before;
  }
  for (int32_t item = 0; item < instance->item_count; item++) {
    kind_state *kind = &self->kinds[item];
    double usage = kind->usage + GRID_MISSING_USAGE * kind->left;
    double corrected = base_value(instance, item) * usage / instance->items[item].count;
    kind->value = is_first ? corrected : sqrt(kind->value * corrected);
  }
  return done;
}

/* Sets the outcome's bound, and perhaps its refusal. Returns false when out of memory. */
static bool prepare(bin_search *self, snug_grid_options options, snug_outcome *outcome) {
  const snug_instance *instance = self->instance;
  snug_arena *arena = &self->run->arena;
  self->grids = SNUG_NEW(arena, snug_circle_grid, (size_t)instance->container_count);
  self->stock = SNUG_NEW(arena, int32_t, (size_t)instance->container_count);
  self->kinds = SNUG_NEW(arena, kind_state, (size_t)instance->item_count);
  bool done = !arena->failed && snug_bound_by_area(arena, instance, outcome);
  for (int i = 0; done && !outcome->refusal && i < instance->container_count; i++) {
    done = snug_grid_build(self->run, instance, i, options, &self->grids[i], &outcome->refusal);
  }
  return done;
}

bool snug_grid_bins(snug_run *run, const snug_instance *instance, snug_grid_options options,
                    snug_outcome *outcome) {
  bin_search self = {.run = run, .instance = instance, .work = GRID_FIRST_BIN_WORK};
  if (!prepare(&self, options, outcome)) {
    return false;
  }
  size_t room = 0;
  for (int32_t item = 0; item < instance->item_count; item++) {
    room += (size_t)instance->items[item].count;
    self.copies += snug_is_misfit(outcome, item) ? 0 : (size_t)instance->items[item].count;
  }
  snug_layout best_layout;
  if (!snug_layout_init(&run->arena, room, room, &self.layout) ||
      !snug_layout_init(&run->arena, room, room, &best_layout)) {
    return false;
  }
  snug_best best = snug_best_make(run, SNUG_BINS, outcome, snug_write_layout, &best_layout);
  bool goes_on = !outcome->refusal;
  for (int pass = 0; goes_on; pass++) {
    if (!run_pass(&self, pass == 0)) {
      return false;
    }
    snug_quality quality = snug_bins_quality(instance, &self.layout, self.copies);
    if (snug_quality_beats(quality, best.quality)) {
      snug_layout_copy(&best_layout, &self.layout);
      snug_best_record(&best, quality);
    }
    self.work = snug_min(GRID_MOST_BIN_WORK, self.work * GRID_BIN_WORK_GROWTH);
    snug_run_charge(run, GRID_PASS_WORK);
    goes_on = !snug_best_is_optimal(&best) && snug_run_continues(run, 0);
  }
  return snug_best_finish(&best);
}
