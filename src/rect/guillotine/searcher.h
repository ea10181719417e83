/* One searcher of the method `guillotine`. */
#pragma once

#include "rect/guillotine/cut_layout.h"
#include "rect/guillotine/moves.h"

/* What all searchers read. It changes only between rounds. */
typedef struct snug_saw_shared {
  const snug_rect_instance *rects;
  snug_cut_layout best;
  const uint32_t *order; /* of the kinds, for a layout from nothing */
  double kinds_bound;    /* on the cost */
  bool tidies;           /* the cost stays, and the offcut and the cuts improve */
  bool keeps_repeats;    /* only the last bin is tidied */
} snug_saw_shared;

typedef struct snug_saw_searcher {
  snug_saw_mover mover;
  const snug_saw_shared *shared;
  snug_cut_layout found; /* its best, or the shared best if that was better when it last looked */
  snug_cut_layout trial;
  bool has_begun;
  bool has_target;        /* without one it only tries to leave fewer copies out */
  bool counts_cuts;       /* its target is the same layout's size with fewer cuts */
  double moves, patience; /* since it chose its target; how many it will make */
  double mean_weight;
} snug_saw_searcher;

/* Returns false when out of memory. */
bool snug_saw_searcher_init(snug_arena *arena, const snug_saw_shared *shared,
                            snug_saw_searcher *self);

/* A snug_search_step, whose searcher's state is a snug_saw_searcher. */
void snug_saw_search(const void *context, snug_searcher *searcher);
