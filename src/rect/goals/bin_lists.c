#include "rect/goals/bin_lists.h"

#include "rect/goals/tuning.h"

#include <string.h>

bool snug_bin_lists_init(snug_arena *arena, const snug_rect_instance *rects, snug_bin_lists *self) {
  self->rects = rects;
  self->slots = SNUG_NEW(arena, snug_rect_placement, rects->copies);
  self->next = SNUG_NEW(arena, uint32_t, rects->copies);
  self->bins = SNUG_NEW(arena, snug_bin_list, (size_t)rects->copies + BINS_MOST_OPENED);
  snug_bin_lists_clear(self);
  return !arena->failed;
}

void snug_bin_lists_clear(snug_bin_lists *self) {
  self->first_free = SNUG_NO_SLOT;
  self->used = self->bin_count = 0;
  self->missing = (snug_bin_list){.first = SNUG_NO_SLOT};
}

void snug_bin_lists_copy(snug_bin_lists *to, const snug_bin_lists *from) {
  memcpy(to->slots, from->slots, from->used * sizeof *to->slots);
  memcpy(to->next, from->next, from->used * sizeof *to->next);
  memcpy(to->bins, from->bins, from->bin_count * sizeof *to->bins);
  to->first_free = from->first_free;
  to->used = from->used;
  to->bin_count = from->bin_count;
  to->missing = from->missing;
}

snug_bin_list *snug_bin_open(snug_bin_lists *self, int container) {
  self->bins[self->bin_count] = (snug_bin_list){.container = container, .first = SNUG_NO_SLOT};
  return &self->bins[self->bin_count++];
}

void snug_bin_push(snug_bin_lists *self, snug_bin_list *list, const snug_rect_placement *placements,
                   uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    uint32_t slot = self->first_free;
    if (slot == SNUG_NO_SLOT) {
      slot = self->used++;
    } else {
      self->first_free = self->next[slot];
    }
    self->slots[slot] = placements[i];
    self->next[slot] = list->first;
    list->first = slot;
    list->area += snug_size_area(snug_oriented_size(self->rects, placements[i].orientation));
  }
  list->count += count;
}

void snug_bin_add_missing(snug_bin_lists *self, uint32_t kind, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    snug_bin_push(self, &self->missing, &(snug_rect_placement){.orientation = 2 * kind}, 1);
  }
}

void snug_bin_pop(snug_bin_lists *self, snug_bin_list *list, uint32_t count,
                  snug_rect_placement *placements) {
  for (uint32_t left = count; left > 0; left--) {
    uint32_t slot = list->first;
    placements[left - 1] = self->slots[slot];
    list->first = self->next[slot];
    list->area -= snug_size_area(snug_oriented_size(self->rects, self->slots[slot].orientation));
    self->next[slot] = self->first_free;
    self->first_free = slot;
  }
  list->count -= count;
  list->area = list->count > 0 ? list->area : 0; /* Rounding must leave nothing in an empty list. */
}

void snug_bin_read(const snug_bin_lists *self, const snug_bin_list *list,
                   snug_rect_placement *placements) {
  uint32_t slot = list->first;
  for (uint32_t left = list->count; left > 0; left--) {
    placements[left - 1] = self->slots[slot];
    slot = self->next[slot];
  }
}

void snug_bin_close(snug_bin_lists *self, uint32_t bin) {
  while (self->bins[bin].count > 0) {
    snug_rect_placement placement;
    snug_bin_pop(self, &self->bins[bin], 1, &placement);
    snug_bin_push(self, &self->missing, &placement, 1);
  }
  self->bins[bin] = self->bins[--self->bin_count];
}

double snug_bin_lists_cost(const snug_bin_lists *self) {
  double cost = 0;
  for (uint32_t i = 0; i < self->bin_count; i++) {
    cost += self->rects->instance->containers[self->bins[i].container].cost;
  }
  return cost;
}

uint32_t snug_emptiest_bin(const snug_bin_lists *self) {
  uint32_t emptiest = 0;
  double least = INFINITY;
  for (uint32_t i = 0; i < self->bin_count; i++) {
    const snug_bin_list *bin = &self->bins[i];
    double share = bin->area / snug_size_area(self->rects->containers[bin->container].size);
    emptiest = share <= least ? i : emptiest;
    least = snug_min(least, share);
  }
  return emptiest;
}

bool snug_bin_may_open(const snug_bin_lists *self, int container) {
  int64_t left = self->rects->instance->containers[container].count;
  for (uint32_t i = 0; i < self->bin_count && left != SNUG_ANY_COUNT; i++) {
    if (self->bins[i].container == container) {
      left--;
    }
  }
  return left > 0;
}
