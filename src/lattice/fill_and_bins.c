/* "fill" packs one sheet several times, with each kind in turn as the first. "bins" repeats a sheet
 * while the order allows, and then packs another from what is left. */
#include "lattice/planner.h"

#include "search/layout.h"

#include <string.h>

static void try_fill(snug_lattice_planner *self, const snug_lattice_order *order) {
  snug_lattice_pack(&self->lattice, snug_lattice_room_of(self, 0, (snug_vec){0, 0}), order,
                    &self->sheet);
  snug_quality quality = {0, 0};
  for (int item = 0; item < self->instance->item_count; item++) {
    quality.missing += snug_max(0, self->order.required[item] - self->sheet.placed[item]);
    quality.cost -= self->sheet.placed[item] * self->instance->items[item].value;
  }
  snug_lattice_offer_sheet(self, quality);
}

void snug_lattice_solve_fill(snug_lattice_planner *self) {
  int kinds = self->instance->item_count;
  self->order.any_top_does = true;
  self->order.work = self->work / snug_max(kinds, 2);
  for (int pass = 0;
       pass < kinds ? snug_lattice_may_improve(self) : snug_lattice_may_retry(self, pass - kinds);
       pass++) {
    snug_lattice_order order = self->order;
    int leader = pass % kinds;
    memmove(order.items + 1, order.items, (size_t)leader * sizeof *order.items);
    order.items[0] = self->order.items[leader];
    if (pass >= kinds) {
      snug_lattice_vary_order(self, pass - kinds, (double)self->layout.count, &order);
    }
    try_fill(self, &order);
  }
}

/* Packs a sheet of each container in stock, and leaves the one with the most area for its cost.
 * Returns that container, or -1 if none takes a copy. */
static int pack_best_bin(snug_lattice_planner *self, const int32_t *stock,
                         snug_lattice_sheet *spare) {
  int best = -1;
  double best_yield = 0;
  for (int number = 0; number < self->instance->container_count; number++) {
    if (stock[number] == 0) {
      continue;
    }
    snug_lattice_pack(&self->lattice, snug_lattice_room_of(self, number, (snug_vec){0, 0}),
                      &self->order, spare);
    double area = 0;
    for (int item = 0; item < self->instance->item_count; item++) {
      area += spare->placed[item] * self->lattice.kinds[item].area;
    }
    double yield = area / snug_max(self->instance->containers[number].cost, SNUG_TINY);
    if (yield > best_yield) {
      snug_lattice_copy *unused = self->sheet.copies;
      self->sheet = *spare;
      spare->copies = unused;
      best = number;
      best_yield = yield;
    }
  }
  return best;
}

/* Takes the sheet's copies out of the order, if it still has them all. */
static bool take_from_order(snug_lattice_planner *self) {
  for (int item = 0; item < self->instance->item_count; item++) {
    if (self->sheet.placed[item] > self->order.wanted[item]) {
      return false;
    }
  }
  for (int item = 0; item < self->instance->item_count; item++) {
    self->order.wanted[item] -= self->sheet.placed[item];
  }
  return true;
}

void snug_lattice_solve_bins(snug_lattice_planner *self) {
  const snug_instance *instance = self->instance;
  snug_lattice_sheet spare = self->sheet;
  spare.copies = SNUG_NEW(&self->lattice.arena, snug_lattice_copy, spare.capacity);
  int32_t stock[LATTICE_MOST_CONTAINERS] = {0};
  for (int i = 0; i < instance->container_count; i++) {
    stock[i] = instance->containers[i].count;
  }
  /* As a rule each kind has a full sheet, and one that it shares with the next. */
  int sheets = 2 * instance->item_count;
  self->order.work = self->work / (sheets * instance->container_count);
  while ((double)self->layout.count < self->copies && snug_lattice_may_improve(self)) {
    int container = pack_best_bin(self, stock, &spare);
    if (container < 0) {
      break;
    }
    for (; stock[container] > 0 && take_from_order(self); stock[container]--) {
      snug_layout_open_bin(&self->layout, container);
      snug_lattice_write_sheet(self);
    }
    self->order.work /= --sheets > 0 ? 1 : 2;
  }
  if (!self->lattice.arena.failed) {
    snug_best_record(&self->best, snug_bins_quality(instance, &self->layout, (size_t)self->copies));
  }
}
