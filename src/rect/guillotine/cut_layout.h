/* A layout that a saw can cut, as placements in whole units, and which of two is better. */
#pragma once

#include "rect/guillotine/forest.h"
#include "search/quality.h"

typedef struct snug_cut_layout {
  snug_rect_placement *placements; /* sorted by bin */
  uint32_t count;
  int32_t *bins; /* each bin's container; there is one bin unless the goal is "bins" */
  uint32_t bin_count;
  int64_t cuts; /* INT64_MAX if they were not counted */

  /* Set by snug_cut_layout_measure. */
  snug_quality quality;
  snug_size extent; /* of the last bin's parts */
  double offcut;    /* the area that one cut parts from them */
} snug_cut_layout;

/* Makes room, and gives it the quality of no layout. Returns false when out of memory. */
bool snug_cut_layout_init(snug_arena *arena, const snug_rect_instance *rects,
                          snug_cut_layout *self);

void snug_cut_layout_copy(snug_cut_layout *to, const snug_cut_layout *from);

/* `missing` counts the required copies that it leaves out. */
void snug_cut_layout_measure(snug_cut_layout *self, const snug_rect_instance *rects,
                             int64_t missing);

/* By quality, then by the larger offcut, and then by fewer cuts. */
bool snug_cut_layout_beats(const snug_cut_layout *one, const snug_cut_layout *other);

/* Writes and measures the forest's layout, with the limited or else the emptiest sheet as the last
 * bin. */
void snug_cut_layout_of_forest(snug_cut_layout *self, snug_forest *forest);

/* The sheet with the most free area. There must be one. */
uint32_t snug_emptiest_sheet(const snug_forest *forest);

/* Whether the first cuts may follow each other along this axis. Only then is an offcut whole. */
bool snug_first_cuts_may_follow(snug_saw_rule rule, int axis);
