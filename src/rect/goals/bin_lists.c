#include "rect/goals/bin_lists.h"

#include <string.h>

bool snug_binning_init(snug_arena *arena, const snug_rect_instance *rects, snug_binning *self) {
  *self =
      (snug_binning){.rects = rects,
                     .slots = SNUG_NEW(arena, snug_rect_placement, rects->copies),
                     .next = SNUG_NEW(arena, uint32_t, rects->copies),
                     .bins = SNUG_NEW(arena, snug_load, (size_t)rects->copies + SNUG_SPARE_BINS)};
  snug_binning_clear(self);
  return !arena->failed;
}

void snug_binning_clear(snug_binning *self) {
  self->first_free = SNUG_NO_SLOT;
  self->used = self->bin_count = 0;
  self->loose = (snug_load){.first = SNUG_NO_SLOT};
}

void snug_binning_copy(snug_binning *to, const snug_binning *from) {
  memcpy(to->slots, from->slots, from->used * sizeof *to->slots);
  memcpy(to->next, from->next, from->used * sizeof *to->next);
  memcpy(to->bins, from->bins, from->bin_count * sizeof *to->bins);
  *to = (snug_binning){from->rects, to->slots, to->next,        from->first_free,
                       from->used,  to->bins,  from->bin_count, from->loose};
}

snug_load *snug_binning_open(snug_binning *self, int container) {
  self->bins[self->bin_count] = (snug_load){.container = container, .first = SNUG_NO_SLOT};
  return &self->bins[self->bin_count++];
}

void snug_binning_push(snug_binning *self, snug_load *load, const snug_rect_placement *spots,
                       uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    uint32_t slot = self->first_free == SNUG_NO_SLOT ? self->used++ : self->first_free;
    self->first_free = slot == self->first_free ? self->next[slot] : SNUG_NO_SLOT;
    self->slots[slot] = spots[i];
    self->next[slot] = load->first;
    load->first = slot;
    load->area += snug_size_area(snug_oriented_size(self->rects, spots[i].orientation));
  }
  load->count += count;
}

void snug_binning_pop(snug_binning *self, snug_load *load, uint32_t count,
                      snug_rect_placement *spots) {
  load->count -= count;
  while (count-- > 0) {
    uint32_t slot = load->first;
    spots[count] = self->slots[slot];
    load->first = self->next[slot];
    load->area -= snug_size_area(snug_oriented_size(self->rects, spots[count].orientation));
    self->next[slot] = self->first_free;
    self->first_free = slot;
  }
  load->area = load->count ? load->area : 0;
}

void snug_binning_read(const snug_binning *self, const snug_load *load,
                       snug_rect_placement *spots) {
  for (uint32_t slot = load->first, i = load->count; i-- > 0; slot = self->next[slot]) {
    spots[i] = self->slots[slot];
  }
}

void snug_binning_close(snug_binning *self, uint32_t bin) {
  while (self->bins[bin].count > 0) {
    snug_rect_placement spot;
    snug_binning_pop(self, &self->bins[bin], 1, &spot);
    snug_binning_push(self, &self->loose, &spot, 1);
  }
  self->bins[bin] = self->bins[--self->bin_count];
}

double snug_binning_cost(const snug_binning *self) {
  double cost = 0;
  for (uint32_t i = 0; i < self->bin_count; i++) {
    cost += self->rects->instance->containers[self->bins[i].container].cost;
  }
  return cost;
}

uint32_t snug_binning_emptiest(const snug_binning *self) {
  uint32_t emptiest = 0;
  double least = INFINITY;
  for (uint32_t i = 0; i < self->bin_count; i++) {
    double share =
        self->bins[i].area / snug_size_area(self->rects->containers[self->bins[i].container].size);
    emptiest = share <= least ? i : emptiest;
    least = snug_min(least, share);
  }
  return emptiest;
}

int64_t snug_binning_spare(const snug_binning *self, int container) {
  int64_t spare = self->rects->instance->containers[container].count;
  for (uint32_t i = 0; i < self->bin_count && spare != SNUG_ANY_COUNT; i++) {
    spare -= self->bins[i].container == container;
  }
  return spare;
}
