#include "nest/bins.h"

static void measure_filled(snug_nest_searcher *self, const snug_nest_layout *layout) {
  for (int bin = 0; bin < layout->bin_count; bin++) {
    self->filled[bin] = 0;
  }
  for (int copy = 0; copy < self->nest->copy_count; copy++) {
    if (snug_nest_is_placed(layout, copy)) {
      self->filled[layout->placements[copy].bin] += snug_nest_kind_of(self->nest, copy)->area;
    }
  }
}

static void swap_with_last(snug_nest_layout *layout, int bin) {
  int last = layout->bin_count - 1;
  int32_t container = layout->bins[bin];
  layout->bins[bin] = layout->bins[last];
  layout->bins[last] = container;
  for (int copy = 0; copy < layout->copy_count; copy++) {
    snug_nest_placement *placement = &layout->placements[copy];
    if (placement->bin == bin) {
      placement->bin = last;
    } else if (placement->bin == last) {
      placement->bin = bin;
    }
  }
}

/* The bin's copies are left out. */
static void remove_bin(snug_nest_layout *layout, int bin) {
  swap_with_last(layout, bin);
  layout->bin_count--;
  for (int copy = 0; copy < layout->copy_count; copy++) {
    if (layout->placements[copy].bin == layout->bin_count) {
      layout->placements[copy].bin = SNUG_LEFT_OUT;
    }
  }
}

bool snug_nest_add_bin(snug_nest_searcher *self, double most_cost) {
  const snug_instance *instance = self->nest->instance;
  snug_nest_layout *layout = &self->current;
  int chosen = -1;
  double highest = -1;
  for (int i = 0; i < instance->container_count; i++) {
    double score = instance->containers[i].area * snug_nest_random(&self->space);
    if (instance->containers[i].cost < most_cost && score > highest &&
        snug_container_in_stock(instance, layout->bins, (size_t)layout->bin_count, i)) {
      chosen = i;
      highest = score;
    }
  }
  if (chosen < 0 || layout->bin_count == snug_nest_most_bins(self->nest)) {
    return false;
  }
  layout->bins[layout->bin_count++] = chosen;
  return true;
}

/* Removes the current layout's bin that holds the least area for its cost, give or take `noise`. */
static void remove_least_used_bin(snug_nest_searcher *self, double noise) {
  measure_filled(self, &self->current);
  int least_used = 0;
  double least = INFINITY;
  for (int bin = 0; bin < self->current.bin_count; bin++) {
    double cost = self->nest->instance->containers[self->current.bins[bin]].cost;
    double use = self->filled[bin] / cost * (1 + noise * snug_nest_random(&self->space));
    if (use < least) {
      least_used = bin;
      least = use;
    }
  }
  remove_bin(&self->current, least_used);
}

static double area_of_bins(const snug_nest_searcher *self) {
  double area = 0;
  for (int bin = 0; bin < self->current.bin_count; bin++) {
    area += self->nest->instance->containers[self->current.bins[bin]].area;
  }
  return area;
}

/* Makes the current layout from the best, with a random cheaper set of bins. */
static void draw_cheaper_bins(snug_nest_searcher *self, double noise) {
  const snug_instance *instance = self->nest->instance;
  snug_nest_layout *layout = &self->current;
  double most_cost = self->best.quality.cost * (1 - SNUG_NEST_CHEAPER);
  snug_nest_layout_copy(layout, &self->best.layout);
  int removals = instance->container_count > 1 ? 1 + snug_nest_pick(&self->space, 2) : 1;
  for (int i = 0; i < removals && layout->bin_count > 0; i++) {
    remove_least_used_bin(self, noise);
  }
  bool added = true;
  while (added && area_of_bins(self) < NEST_AMPLE_AREA * self->nest->area) {
    double cost = snug_bins_cost(instance, layout->bins, (size_t)layout->bin_count);
    added = snug_nest_add_bin(self, most_cost - cost);
  }
  self->space.steps += 3 * self->nest->copy_count * removals;
}

/* The set with the most area is the likeliest to hold every copy. After failures it is chosen from
 * fewer draws, so that other sets get their turn. Circles that lie inside each other may need less
 * area than they have, but otherwise a set must have that much. */
void snug_nest_choose_cheaper_bins(snug_nest_searcher *self) {
  if (self->nest->instance->container_count == 1) {
    draw_cheaper_bins(self, self->failures > 0 ? NEST_BIN_NOISE : 0);
    return;
  }
  snug_random *random = &self->space.random;
  int draws =
      self->failures > 0 ? 1 + snug_nest_pick(&self->space, NEST_SET_DRAWS) : NEST_SET_DRAWS;
  double most = -1, needed = self->nest->instance->nesting ? 0 : self->nest->area;
  snug_random roomiest = *random;
  for (int i = 0; i < draws || (most < needed && i < NEST_SET_TRIES); i++) {
    snug_random before = *random;
    draw_cheaper_bins(self, NEST_BIN_NOISE);
    if (area_of_bins(self) > most) {
      most = area_of_bins(self);
      roomiest = before;
    }
  }
  /* The same random numbers draw that set again. */
  snug_random onward = *random;
  *random = roomiest;
  draw_cheaper_bins(self, NEST_BIN_NOISE);
  *random = onward;
}

void snug_nest_tidy_bins(snug_nest_searcher *self) {
  snug_nest_layout *layout = &self->space.layout;
  measure_filled(self, layout);
  for (int bin = layout->bin_count - 1; bin >= 0; bin--) {
    if (self->filled[bin] == 0) {
      remove_bin(layout, bin);
    }
  }
  measure_filled(self, layout);
  int emptiest = layout->bin_count - 1;
  for (int bin = 0; bin < layout->bin_count; bin++) {
    emptiest = self->filled[bin] < self->filled[emptiest] ? bin : emptiest;
  }
  if (emptiest >= 0) {
    swap_with_last(layout, emptiest);
  }
}
