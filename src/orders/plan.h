/* A layout as patterns and how often each is cut, with what is still to be done. A plan never has
 * more copies of a kind, or more bins of a container, than the instance. */
#pragma once

#include "orders/pool.h"
#include "orders/tuning.h"
#include "search/quality.h"

typedef struct snug_orders_plan_entry {
  const snug_pattern *pattern;
  int32_t sheets;
} snug_orders_plan_entry;

typedef struct snug_orders_plan {
  const snug_instance *instance;
  const snug_filler *filler;
  snug_orders_plan_entry *entries; /* no two have the same pattern */
  int count, capacity;
  int32_t demand[ORDERS_MOST_KINDS];     /* the copies that it lacks */
  int32_t stock[ORDERS_MOST_CONTAINERS]; /* the bins that it leaves */
} snug_orders_plan;

/* Returns false when out of memory. */
bool snug_orders_plan_init(snug_arena *arena, const snug_instance *instance,
                           const snug_filler *filler, snug_orders_plan *self);

void snug_orders_plan_clear(snug_orders_plan *self);

void snug_orders_plan_copy(snug_orders_plan *to, const snug_orders_plan *from);

/* Adds up to `most` sheets, as far as the demand and the stock allow. Returns how many. */
int32_t snug_orders_plan_add(snug_orders_plan *self, const snug_pattern *pattern, int32_t most);

/* Takes some of an entry's sheets out. If none is left, the last entry takes its place. */
void snug_orders_plan_remove(snug_orders_plan *self, int entry, int32_t sheets);

/* Its `missing` counts copies. */
snug_quality snug_orders_plan_quality(const snug_orders_plan *self);

/* The snug_layout_writer for a plan. The sheets of a pattern follow each other, and the patterns
 * with most sheets come first. */
bool snug_orders_plan_write(const void *source, snug_arena *arena, snug_layout *layout);
