/* What the two drivers of `smooth` share. A driver says what one step of a searcher is, and
 * search.c runs the searchers in rounds and keeps the best layout. */
#pragma once

#include "search/best.h"
#include "search/layout.h"
#include "smooth/method.h"
#include "smooth/moves.h"

/* Searchers only read this. */
typedef struct snug_smooth_search {
  const snug_instance *instance;
  const struct snug_smooth_driver *driver;
  snug_smooth_options options;
  size_t required; /* the copies that a complete layout must hold */
  int searcher_count;
  double round_work; /* a searcher begins no step after so much work in a round */
  snug_best best;    /* as it stood when the round began */
} snug_smooth_search;

/* A driver's state for one searcher has this as its first member. */
typedef struct snug_smooth_searcher {
  const snug_smooth_search *search;
  int number;
  snug_smooth_world world;
  snug_smooth_state current; /* the state that it hops from */
  double starts;             /* how many it has begun */
  bool in_start;             /* false when its next step is to begin a new start */
  snug_layout layout;        /* the best that it has found */
  snug_quality quality;      /* of that layout */
} snug_smooth_searcher;

typedef struct snug_smooth_driver {
  size_t state_size;
  void (*init)(void *state); /* running out of memory shows in the run's arena */
  void (*step)(void *state);
  double tolerance; /* the search ends once the cost is within this share of the bound */
} snug_smooth_driver;

/* For "strip", "square", "area", "circle" and "sparse", where every copy is placed. */
extern const snug_smooth_driver snug_smooth_open_size;

/* For "fill" and "bins", where copies are added to a container while they fit. */
extern const snug_smooth_driver snug_smooth_fill_and_bins;
