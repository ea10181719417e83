/* The way into the beam search, for every goal: keep the bottom of a layout, which may be nothing,
 * and fill the rest of a box from a supply of copies. */
#pragma once

#include "rect/beam/search.h"

/* Copies on offer. A kind may be listed more than once. */
typedef struct snug_supply {
  uint32_t kind, count;
  double value;
} snug_supply;

typedef struct snug_repacking {
  const snug_rect_instance *rects;
  snug_rect_container container;
  /* The placements that stay. None of them begins above `cut_y`, and nothing new goes below it. */
  const snug_rect_placement *kept;
  uint32_t kept_count;
  int64_t cut_y;
  const snug_supply *supply;
  uint32_t supply_count;
  bool needs_all;       /* only a layout of the whole supply will do */
  double value_to_beat; /* otherwise, only one of more value than this */
  double work;          /* about how much to spend; it sets the beam's width */
} snug_repacking;

/* Writes only the new placements to the result, which must be empty, and charges the searcher.
 * `exhaustive` is left true only when a failure proves that there is no such layout. Returns false
 * when out of memory. */
bool snug_repack(const snug_repacking *repacking, snug_searcher *searcher,
                 snug_beam_result *result);

/* Sorts placements from the lowest up, as keeping the bottom of a layout needs. */
bool snug_sort_from_bottom(snug_allocator *allocator, snug_rect_placement *placements,
                           uint32_t count);

/* How many of a layout's `count` copies, from the top down, this much work can repack. */
uint32_t snug_affordable_copies(const snug_rect_instance *rects, uint32_t count, double work,
                                snug_random *random);

/* How many to repack, for an attempt that could afford all `count` but keeps the bottom. */
uint32_t snug_draw_top(uint32_t count, snug_random *random);
