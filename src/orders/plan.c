#include "orders/plan.h"

#include "base/sort.h"
#include "search/layout.h"

#include <string.h>

/* A plan seldom has more patterns than kinds, and one that would pass this many is given up. */
enum { ENTRIES_PER_KIND = 32 };

bool snug_orders_plan_init(snug_arena *arena, const snug_instance *instance,
                           const snug_filler *filler, snug_orders_plan *self) {
  int capacity = ENTRIES_PER_KIND * (filler->kind_count + instance->container_count);
  *self = (snug_orders_plan){instance, filler,
                             SNUG_NEW(arena, snug_orders_plan_entry, (size_t)capacity),
                             .capacity = capacity};
  snug_orders_plan_clear(self);
  return self->entries != NULL;
}

void snug_orders_plan_clear(snug_orders_plan *self) {
  self->count = 0;
  for (int kind = 0; kind < self->filler->kind_count; kind++) {
    self->demand[kind] = self->filler->demand[kind];
  }
  for (int i = 0; i < self->instance->container_count; i++) {
    self->stock[i] = self->instance->containers[i].count;
  }
}

void snug_orders_plan_copy(snug_orders_plan *to, const snug_orders_plan *from) {
  snug_orders_plan_entry *entries = to->entries;
  *to = *from;
  to->entries = memcpy(entries, from->entries, (size_t)from->count * sizeof *entries);
}

static void change_sheets(snug_orders_plan *self, snug_orders_plan_entry *entry, int32_t change) {
  const snug_pattern *pattern = entry->pattern;
  entry->sheets += change;
  self->stock[pattern->container] -= change;
  for (int i = 0; i < pattern->share_count; i++) {
    self->demand[pattern->shares[i].kind] -= change * pattern->shares[i].count;
  }
}

int32_t snug_orders_plan_add(snug_orders_plan *self, const snug_pattern *pattern, int32_t most) {
  int32_t sheets = (int32_t)snug_min(most, self->stock[pattern->container]);
  for (int i = 0; i < pattern->share_count; i++) {
    int32_t wanted = self->demand[pattern->shares[i].kind] / pattern->shares[i].count;
    sheets = wanted < sheets ? wanted : sheets;
  }
  int entry = 0;
  while (entry < self->count && self->entries[entry].pattern != pattern) {
    entry++;
  }
  if (sheets <= 0 || pattern->count == 0 || entry == self->capacity) {
    return 0;
  }
  if (entry == self->count) {
    self->entries[self->count++] = (snug_orders_plan_entry){pattern, 0};
  }
  change_sheets(self, &self->entries[entry], sheets);
  return sheets;
}

void snug_orders_plan_remove(snug_orders_plan *self, int entry, int32_t sheets) {
  change_sheets(self, &self->entries[entry], -sheets);
  if (self->entries[entry].sheets == 0) {
    self->entries[entry] = self->entries[--self->count];
  }
}

snug_quality snug_orders_plan_quality(const snug_orders_plan *self) {
  snug_quality quality = {0, 0};
  for (int kind = 0; kind < self->filler->kind_count; kind++) {
    quality.missing += self->demand[kind];
  }
  for (int i = 0; i < self->instance->container_count; i++) {
    const snug_container *container = &self->instance->containers[i];
    quality.cost += container->cost * (container->count - self->stock[i]);
  }
  return quality;
}

static void write_entry(snug_orders_plan_entry entry, snug_layout *layout) {
  for (int32_t sheet = 0; sheet < entry.sheets; sheet++) {
    snug_layout_open_bin(layout, entry.pattern->container);
    for (size_t i = 0; i < entry.pattern->count; i++) {
      snug_layout_add(layout, entry.pattern->placements[i]);
    }
  }
}

bool snug_orders_plan_write(const void *source, snug_arena *arena, snug_layout *layout) {
  const snug_orders_plan *self = source;
  snug_keyed *order = SNUG_NEW(arena, snug_keyed, (size_t)self->count);
  size_t copies = 0, bins = 0;
  for (int i = 0; order && i < self->count; i++) {
    snug_orders_plan_entry entry = self->entries[i];
    order[i] = (snug_keyed){(uint64_t)(INT32_MAX - entry.sheets), (uint32_t)i};
    bins += (size_t)entry.sheets;
    copies += (size_t)entry.sheets * entry.pattern->count;
  }
  if (!order || !snug_sort_keyed(arena->allocator, order, (size_t)self->count) ||
      !snug_layout_init(arena, copies, bins, layout)) {
    return false;
  }
  for (int i = 0; i < self->count; i++) {
    write_entry(self->entries[order[i].index], layout);
  }
  const snug_filler *filler = self->filler;
  return !filler->name_items || filler->name_items(filler->context, arena->allocator, layout);
}
