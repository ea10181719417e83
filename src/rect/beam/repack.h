/* Poses one beam search: keep the bottom of a layout, and fill the rest of a box from a stock of
 * kinds, in a style drawn at random. Every rectangle goal goes through here. */
#pragma once

#include "base/random.h"
#include "rect/beam/search.h"

/* The most kinds, and copies, that one search takes. */
enum { SNUG_MOST_PIECES = 4000, SNUG_MOST_PIECE_COPIES = 8000 };

/* Copies on offer. A kind may be listed more than once. */
typedef struct snug_supply {
  uint32_t kind, count;
  double value;
} snug_supply;

typedef struct snug_repacking {
  const snug_rect_instance *rects;
  snug_rect_container space;
  /* Spots that stay. They are the lowest of some layout: none begins above `floor`, below which
   * nothing new is placed. */
  const snug_rect_placement *kept;
  uint32_t kept_count;
  int64_t floor;
  const snug_supply *stock;
  uint32_t stock_count;
  bool all;
  double to_beat;
  double work; /* about how much to spend */
  snug_random *random;
  snug_run *run;
  int worker;
  const atomic_int *cancel_from; /* as in snug_beam_task */
  int number;
} snug_repacking;

/* The result has only the new spots. `exhaustive` is left true only when it proves that there is no
 * such layout. Returns false when out of memory. */
bool snug_repack(const snug_repacking *job, snug_beam_result *result);

/* Sorts spots from the lowest up, as keeping the bottom of a layout needs. */
bool snug_sort_from_bottom(snug_allocator *allocator, snug_rect_placement *spots, uint32_t count);

/* How many of a layout's top spots a search with this much work should take out. */
uint32_t snug_tail_length(const snug_rect_instance *rects, uint32_t count, double work,
                          snug_random *random);
