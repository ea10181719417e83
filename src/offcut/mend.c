/* Mending a start. The verifier sifts out the copies that break a rule, and the others never move.
 * Those sifted out and the new ones are then put in free places (insert.c), and the verifier has
 * the last word on them too.
 *
 * The layout lists the copies that are left out as well, so that each keeps its rank among its
 * item's copies. That rank is how a displacement tells them apart. */
#include "offcut/mend.h"

#include "geom/disc.h"
#include "geom/measure.h"
#include "geom/verify.h"
#include "offcut/insert.h"
#include "search/bounds.h"
#include "search/layout.h"

typedef struct mender {
  snug_run *run;
  const snug_instance *instance;
  const bool *changed;
  snug_layout layout; /* with the copies that are left out */
  snug_layout placed; /* without them */
  snug_standing *standings;
  snug_bin *bins;
} mender;

static void list_placed(mender *self) {
  self->placed.count = 0;
  for (size_t i = 0; i < self->layout.count; i++) {
    if (self->layout.placements[i].bin != SNUG_LEFT_OUT) {
      self->placed.placements[self->placed.count++] = self->layout.placements[i];
    }
  }
}

static double allowed_side(const snug_container *container, double reach, double limit) {
  if (!container->power_of_two) {
    return snug_min(reach, limit);
  }
  double side = snug_power_of_two_from(reach);
  while (side > limit) {
    side /= 2;
  }
  return side;
}

/* The least open size that holds the placed copies, as far as the container's limits allow. */
static snug_vec least_size(const mender *self) {
  const snug_instance *instance = self->instance;
  const snug_container *container = instance->containers;
  if (instance->goal == SNUG_DISC) {
    return self->layout.size;
  }
  if (!snug_offcut_has_open_size(instance) || self->placed.count == 0) {
    return (snug_vec){NAN, NAN};
  }
  snug_vec reach =
      snug_box_grown(snug_layout_totals(instance, self->placed).box, instance->margin).max;
  snug_vec size = {allowed_side(container, snug_max(reach.x, 0), container->limit.x),
                   allowed_side(container, snug_max(reach.y, 0), container->limit.y)};
  if (instance->goal == SNUG_SQUARE) {
    double side = snug_max(size.x, size.y);
    side = allowed_side(container, side, snug_min(container->limit.x, container->limit.y));
    return (snug_vec){side, side};
  }
  return (snug_vec){instance->goal == SNUG_STRIP ? container->limit.x : size.x, size.y};
}

static snug_claim make_claim(mender *self, snug_vec size) {
  bool has_bins = self->instance->goal == SNUG_BINS;
  size_t count = has_bins ? self->layout.bin_count : 1;
  for (size_t bin = 0; bin < count; bin++) {
    self->bins[bin] = (snug_bin){has_bins ? self->layout.bins[bin] : 0, size};
  }
  snug_run_charge(self->run, OFFCUT_VERIFY_WORK * (double)self->placed.count);
  return (snug_claim){self->instance, self->placed, self->bins, .bin_count = (int32_t)count};
}

/* Leaves out copies until the rest are valid. That may shrink an open size and the tolerances with
 * it, so it goes on until none is faulty. Returns false when out of memory. */
static bool sift(mender *self) {
  size_t count_before;
  list_placed(self);
  do {
    count_before = self->placed.count;
    for (size_t i = 0; i < self->placed.count; i++) {
      self->standings[i] = self->changed[self->placed.placements[i].item] ? SNUG_YIELDS : SNUG_FIRM;
    }
    snug_claim claim = make_claim(self, least_size(self));
    if (!snug_find_faulty(self->run->arena.allocator, claim, self->standings)) {
      return false;
    }
    for (size_t i = 0, placed = 0; i < self->layout.count; i++) {
      snug_placement *copy = &self->layout.placements[i];
      if (copy->bin != SNUG_LEFT_OUT && self->standings[placed++] == SNUG_FAULTY) {
        copy->bin = SNUG_LEFT_OUT;
      }
    }
    list_placed(self);
  } while (self->placed.count < count_before);
  return true;
}

/* Copies may pass the walls by a tolerance, so the start's own size may be less than the least. It
 * then stands, or else the layout would be worse than it was. Returns false when out of memory. */
static bool choose_size(mender *self, snug_vec stated) {
  snug_vec least = least_size(self);
  self->placed.size = least;
  if (!(stated.x < least.x || stated.y < least.y) || self->instance->goal == SNUG_DISC) {
    return true;
  }
  snug_vec size = {snug_min(stated.x, least.x), snug_min(stated.y, least.y)};
  snug_claim claim = make_claim(self, size);
  snug_violation violation;
  bool done = snug_verify(self->run->arena.allocator, &claim, &violation);
  self->placed.size = done && violation.kind == SNUG_VALID ? size : least;
  return done;
}

/* Gives `placed` the bins that hold a copy. Returns false when out of memory. */
static bool drop_empty_bins(mender *self) {
  size_t count = self->layout.bin_count;
  bool *is_used = SNUG_NEW(&self->run->arena, bool, count);
  int32_t *number = SNUG_NEW(&self->run->arena, int32_t, count);
  if (!is_used || !number) {
    return false;
  }
  for (size_t i = 0; i < self->placed.count; i++) {
    is_used[self->placed.placements[i].bin] = true;
  }
  for (size_t bin = 0; bin < count; bin++) {
    if (is_used[bin]) {
      number[bin] = (int32_t)self->placed.bin_count;
      snug_layout_open_bin(&self->placed, self->layout.bins[bin]);
    }
  }
  for (size_t i = 0; i < self->placed.count; i++) {
    self->placed.placements[i].bin = number[self->placed.placements[i].bin];
  }
  return true;
}

/* How many copies of each item to add to the start's. Returns NULL when out of memory. */
static int32_t *count_new_copies(const mender *self, const snug_layout *start,
                                 const snug_outcome *outcome) {
  const snug_instance *instance = self->instance;
  int32_t *counts = SNUG_NEW(&self->run->arena, int32_t, (size_t)instance->item_count);
  for (size_t i = 0; counts && i < start->count; i++) {
    counts[start->placements[i].item]++;
  }
  double spare = OFFCUT_MOST_OPTIONAL;
  for (int32_t i = 0; counts && i < instance->item_count; i++) {
    const snug_item *item = &instance->items[i];
    double wanted = item->count - counts[i];
    if (instance->goal == SNUG_FILL) {
      double room = floor(instance->containers->area / snug_shape_area(&item->shape));
      double optional = item->value > 0 ? snug_min(wanted, snug_min(room, spare)) : 0;
      wanted = snug_max(item->min_count - counts[i], optional);
      spare -= optional;
    }
    counts[i] = snug_is_misfit(outcome, i) ? 0 : (int32_t)wanted;
  }
  return counts;
}

/* Returns false when out of memory. */
static bool list_copies(mender *self, const snug_layout *start, const snug_outcome *outcome) {
  snug_arena *arena = &self->run->arena;
  const int32_t *counts = count_new_copies(self, start, outcome);
  if (!counts) {
    return false;
  }
  size_t copies = start->count;
  for (int32_t item = 0; item < self->instance->item_count; item++) {
    copies += (size_t)counts[item];
  }
  size_t bins = self->instance->goal == SNUG_BINS ? start->bin_count + copies : 1;
  self->standings = SNUG_NEW(arena, snug_standing, copies);
  self->bins = SNUG_NEW(arena, snug_bin, bins);
  if (arena->failed || !snug_layout_init(arena, copies, bins, &self->layout) ||
      !snug_layout_init(arena, copies, bins, &self->placed)) {
    return false;
  }
  snug_layout_copy(&self->layout, start);
  if (self->instance->goal == SNUG_DISC && isnan(start->size.x)) {
    double diameter = 2 * snug_least_radius(self->instance, *start);
    self->layout.size = (snug_vec){diameter, diameter};
  }
  for (int32_t item = 0; item < self->instance->item_count; item++) {
    for (int32_t i = 0; i < counts[item]; i++) {
      self->layout.placements[self->layout.count++] =
          (snug_placement){.item = item, .bin = SNUG_LEFT_OUT};
    }
  }
  return true;
}

/* For "circle" the start's disc grows round its copies, by ever larger steps, until the others have
 * found places too. Returns false when out of memory. */
static bool fill_growing_disc(mender *self) {
  double whole = snug_layout_totals(self->instance, self->layout).area;
  double placed = snug_layout_totals(self->instance, self->placed).area;
  double radius = self->layout.size.x / 2;
  double step = OFFCUT_DISC_STEP * (sqrt(whole) - sqrt(placed));
  for (int tries = 0; tries < OFFCUT_DISC_GROWTHS; tries++) {
    snug_container disc;
    snug_instance in_disc = snug_with_fixed_disc(self->instance, radius, &disc);
    snug_resize_disc(&self->layout, radius);
    if ((radius > 0 && !snug_offcut_insert(self->run, &in_disc, &self->layout)) || !sift(self)) {
      return false;
    }
    if (self->placed.count == self->layout.count || !snug_run_continues(self->run, 0)) {
      break;
    }
    radius += step;
    step *= 2;
  }
  return true;
}

/* A free place may lie within another cluster's hull, so "sparse" leaves the rest to its search. */
static bool place_the_rest(mender *self, snug_outcome *outcome) {
  if (self->instance->goal == SNUG_SPARSE) {
    double clearance = 0;
    bool done =
        snug_layout_clearance(self->run->arena.allocator, self->instance, self->placed, &clearance);
    outcome->found = clearance >= 0;
    return done;
  }
  outcome->found = true;
  /* A copy put in any free place could block a guillotine cut, so the search places those too. */
  if (self->placed.count == self->layout.count || self->instance->guillotine.required) {
    return true;
  }
  if (self->instance->goal == SNUG_DISC) {
    return fill_growing_disc(self);
  }
  return snug_offcut_insert(self->run, self->instance, &self->layout) && sift(self);
}

bool snug_mend_solve(snug_run *run, const snug_instance *instance, snug_mend_options options,
                     snug_outcome *outcome) {
  mender self = {run, instance, .changed = options.changed};
  bool done = snug_bound_by_area(&run->arena, instance, outcome) &&
              list_copies(&self, options.start, outcome) && sift(&self) &&
              place_the_rest(&self, outcome) && choose_size(&self, options.start->size) &&
              (instance->goal != SNUG_BINS || drop_empty_bins(&self));
  outcome->layout = self.placed;
  return done;
}
