#include "search/decoder.h"

bool snug_decoder_init(snug_arena *arena, const snug_instance *instance, snug_decoder *self) {
  size_t items = (size_t)instance->item_count;
  *self = (snug_decoder){.first_turn = SNUG_NEW(arena, size_t, items + 1)};
  if (!self->first_turn || !snug_copies_init(arena, instance, &self->layout)) {
    return false;
  }
  for (size_t i = 0; i < items; i++) {
    self->first_turn[i + 1] = self->first_turn[i] + (size_t)instance->items[i].angles->count;
  }
  self->turned = SNUG_NEW(arena, snug_copy, self->first_turn[items]);
  self->waiting = SNUG_NEW(arena, int32_t, (size_t)self->layout.count);
  self->turns = SNUG_NEW(arena, int32_t, (size_t)self->layout.count);
  self->stock = SNUG_NEW(arena, int32_t, (size_t)instance->container_count);
  if (arena->failed) {
    return false;
  }
  for (int32_t i = 0; i < instance->item_count; i++) {
    const snug_item *item = &instance->items[i];
    for (int turn = 0; turn < item->angles->count; turn++) {
      snug_copy *copy = &self->turned[self->first_turn[i] + (size_t)turn];
      copy->placement.item = i;
      snug_copy_turn(copy, &item->shape, item->angles->degrees[turn]);
    }
  }
  return true;
}

static void fill_new_bin(snug_decoder *self, snug_run *run, int container) {
  self->layout.bins[self->layout.bin_count++] = container;
  self->place(self->placer_state, run, self, container);
}

/* Takes the placed copies off the waiting list, and returns whether there were any. */
static bool drop_placed(snug_decoder *self) {
  int32_t before = self->waiting_count;
  self->waiting_count = 0;
  for (int32_t i = 0; i < before; i++) {
    if (!snug_copy_is_placed(&self->layout.copies[self->waiting[i]])) {
      self->waiting[self->waiting_count++] = self->waiting[i];
    }
  }
  return self->waiting_count < before;
}

/* The container in stock with the most area for its cost, or -1 when there is none. */
static int best_value_in_stock(const snug_decoder *self) {
  const snug_container *all = self->layout.instance->containers;
  int best = -1;
  for (int i = 0; i < self->layout.instance->container_count; i++) {
    if (self->stock[i] > 0 &&
        (best < 0 || all[i].area * all[best].cost > all[best].area * all[i].cost)) {
      best = i;
    }
  }
  return best;
}

static void fill_bins(snug_decoder *self, snug_run *run) {
  const snug_instance *instance = self->layout.instance;
  for (int i = 0; i < instance->container_count; i++) {
    self->stock[i] = instance->containers[i].count;
  }
  while (self->waiting_count > 0 && snug_run_continues(run, 0)) {
    int container = best_value_in_stock(self);
    if (container < 0) {
      return;
    }
    fill_new_bin(self, run, container);
    if (drop_placed(self)) {
      self->stock[container]--;
    } else {
      self->stock[container] = 0;
      self->layout.bin_count--;
    }
  }
}

void snug_decode(snug_decoder *self, snug_run *run) {
  for (int32_t i = 0; i < self->layout.count; i++) {
    self->layout.copies[i].placement.bin = SNUG_LEFT_OUT;
  }
  self->waiting_count = self->layout.count;
  self->layout.bin_count = 0;
  if (self->layout.instance->goal == SNUG_BINS) {
    fill_bins(self, run);
  } else {
    fill_new_bin(self, run, 0);
  }
  snug_copies_measure(&self->layout);
}
