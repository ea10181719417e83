/* One beam search, which answers: do these copies fit this box and, if not, what is the most value
 * that does? It never chooses the box; src/rect/goals does. It runs on one thread. */
#pragma once

#include "rect/skyline/steps.h"
#include "search/rounds.h"

/* A kind, as one search sees it. */
typedef struct snug_beam_kind {
  snug_size size;
  bool turns;
  uint16_t count;
  uint32_t id; /* the index by which the result's orientations name it */
  double value;
  double gain; /* what placing a copy adds to a layout's rank */
} snug_beam_kind;

/* A layout's rank is the sum of its copies' gains, less these costs, plus these bonuses. */
typedef struct snug_rank_weights {
  double step_cost;  /* for each step below the ceiling */
  double waste_cost; /* for each unit of area that is wasted, or is sure to be */
  /* For each length in the skyline that is a side of a remaining copy: a valley's width, a rise
   * between two steps, and the way to the ceiling. */
  double width_bonus, rise_bonus, ceiling_bonus;
  double noise; /* the most that chance adds */
} snug_rank_weights;

typedef struct snug_beam_task {
  snug_rect_container container;
  const snug_step *steps; /* the skyline of what already stands in the box */
  int step_count;
  double free_area; /* above those steps; it may err on the large side */
  /* With `needs_all`, the largest come first; otherwise those with most value for their area. */
  snug_beam_kind *kinds;
  int kind_count;
  bool needs_all;       /* only a layout of every copy will do */
  double value_to_beat; /* otherwise, only one of more value than this */

  int beam_width; /* the most children that a level keeps, if memory allows */
  snug_rank_weights weights;
  double skip_area; /* valleys up to this area may also be left empty on purpose */
  bool both_sides;  /* a copy that matches neither side of a valley is tried against each */
  uint64_t salt;    /* goes into the hashes, and so into the noise */
} snug_beam_task;

typedef struct snug_beam_result {
  bool found;
  snug_rect_placement *placements; /* the caller's, with room for every copy */
  uint32_t count;
  bool cut_short;  /* some layout was dropped for want of room or time */
  bool exhaustive; /* none was, so that a failure is a proof; see snug_repack */
} snug_beam_result;

/* About the work of one node, for choosing a beam's width. */
double snug_beam_node_work(int kind_count, int step_count);

/* Fills in a result that is empty, and charges the searcher. Returns false when out of memory. */
bool snug_beam_search(const snug_beam_task *task, snug_searcher *searcher,
                      snug_beam_result *result);
