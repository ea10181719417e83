/* Beam search over skylines: do these pieces fit this box and, if not, what is the most value that
 * does? One search runs on one thread; callers run several side by side.
 *
 * A level holds partial layouts with equally many pieces. Each branches on its narrowest gap, and
 * the best-ranked children make the next level. */
#pragma once

#include "base/run.h"
#include "rect/skyline/steps.h"

/* Copies of a kind, as one search sees them. */
typedef struct snug_beam_kind {
  snug_size size;
  bool turns;
  uint16_t count;
  uint32_t kind;
  double value;
  double gain; /* what placing one adds to a layout's rank */
} snug_beam_kind;

typedef struct snug_beam_task {
  snug_rect_container space;
  const snug_step *floor; /* what already stands in the box */
  int floor_count;
  double free_area; /* above the floor; it may err on the large side */
  /* With `all`, the hardest to place come first; otherwise those with the most value for their
   * area. */
  snug_beam_kind *pieces;
  int piece_count;
  bool all;       /* only a layout of every piece will do */
  double to_beat; /* otherwise, only one of more value than this */

  int width;                    /* cut down to what fits in about 100 MB */
  double step_cost, waste_cost; /* off the rank, for each open step and each unit of lost area */
  /* On the rank, for each length of the outline that a remaining piece has: a gap's width, a rise
   * between two steps, and the way to the ceiling. */
  double width_bonus, rise_bonus, ceiling_bonus;
  double noise;     /* the most that chance adds to a rank */
  double skip_area; /* gaps up to this area may also be left empty on purpose */
  bool both_sides;  /* a piece that matches neither side of a gap tries each */
  uint64_t salt;

  snug_run *run;
  int worker;
  const atomic_int *cancel_from; /* if not NULL, the search ends once this is at most `number` */
  int number;
} snug_beam_task;

typedef struct snug_beam_result {
  bool found;
  snug_rect_placement *spots; /* the caller's, with room for every piece */
  uint32_t count;
  double value;
  bool
      exhaustive; /* nothing was dropped for want of room; with no area to spare, that is a proof */
  double work;
} snug_beam_result;

/* About the work of one partial layout, for choosing a width. */
double snug_beam_node_work(int piece_count, int floor_count);

/* Returns false when out of memory. */
bool snug_beam_search(const snug_beam_task *task, snug_beam_result *result);
