/* A validated problem, which solvers only read, and the layouts that they make of it. */
#pragma once

#include "geom/angle.h"
#include "geom/shape.h"

#include <stdint.h>

enum {
  SNUG_ANY_COUNT = INT32_MAX,  /* a `count` without a limit */
  SNUG_MOST_COPIES = 10000000, /* in one layout */
};

typedef struct snug_item {
  snug_shape shape;
  const snug_angles *angles;
  double value;
  int32_t count;
  union {
    int32_t min_count; /* for the goal "fill" */
    int32_t cluster;   /* for the goal "sparse", from 0 */
  };
} snug_item;

typedef struct snug_obstacle {
  snug_shape shape;
  snug_vec position;
  double angle;
} snug_obstacle;

typedef struct snug_container {
  double area;       /* obstacles included */
  snug_box box;      /* infinite on the sides that the goal leaves open */
  snug_vec limit;    /* the most that each side may be: the box's own, or the cap on an open one */
  bool power_of_two; /* each open side must be a power of two */
  int32_t count;     /* for "bins" */
  double cost;
  double radius;      /* above 0 for the disc that fills `box` */
  snug_shape outside; /* for a polygon, the region around it; else its region is NULL */
  const snug_obstacle *obstacles;
  int obstacle_count;
} snug_container;

typedef enum snug_goal {
  SNUG_STRIP,
  SNUG_SQUARE,
  SNUG_AREA,
  SNUG_FILL,
  SNUG_BINS,
  SNUG_SPARSE,
  SNUG_DISC /* the goal "circle"; see geom/disc.h */
} snug_goal;

/* A horizontal cut runs across the full width of its piece. */
typedef enum snug_first_cut {
  SNUG_CUT_EITHER,
  SNUG_CUT_HORIZONTAL,
  SNUG_CUT_VERTICAL
} snug_first_cut;

/* The rule that every cut runs from edge to edge of its piece. The items are then upright
 * rectangles in boxes, and the gap is the width of a cut. Taking off the margin is no stage. */
typedef struct snug_guillotine {
  bool required;
  int stages; /* 0 for unlimited */
  snug_first_cut first_cut;
  bool trim; /* one more cut after the last stage may free a part from waste */
} snug_guillotine;

typedef struct snug_instance {
  snug_goal goal;
  const snug_item *items;
  int32_t item_count, cluster_count;
  const snug_container *containers;
  int container_count;
  double gap, margin;
  snug_guillotine guillotine;
  double align;       /* the x and y of rectangles and masks are multiples of this; 0 for none */
  bool nesting;       /* a circle may lie in the hole of a larger one */
  bool clusters_only; /* for "sparse": the walls do not count towards the clearance */
  /* What fixed items leave behind; see search/fixed.h. Every layout reaches at least as far as
   * `least_size`, margin included, and the first so many containers are bins that are open. */
  snug_vec least_size;
  int open_bins;
  int fixed_bins; /* in the whole problem instead: how many bins its fixed items open */
} snug_instance;

enum { SNUG_LEFT_OUT = -1 }; /* in place of a bin, where a solver also lists copies not placed */

/* `item` and `bin` count from 0. */
typedef struct snug_placement {
  int32_t item, bin;
  snug_vec position;
  double angle;
} snug_placement;

typedef struct snug_layout {
  snug_placement *placements;
  size_t count;
  int32_t *bins; /* for "bins": each bin's container */
  size_t bin_count;
  /* Of the container used, where the goal leaves that open. NaN stands for the least that holds the
   * placements. */
  snug_vec size;
} snug_layout;

/* The line along the middle of a guillotine cut. `bin` counts from 0, and `stage` from 1. */
typedef struct snug_cut {
  int32_t bin;
  int stage;
  snug_vec from, to;
} snug_cut;

/* The item of placement `index`. Placements name items in no order, so a loop over a large layout
 * waits on memory unless it asks for later items early, as this does. */
static inline const snug_item *snug_placed_item(const snug_instance *instance, snug_layout layout,
                                                size_t index) {
  const size_t ahead = index + 24;
  if (ahead < layout.count) {
    __builtin_prefetch(&instance->items[layout.placements[ahead].item].shape.size);
    __builtin_prefetch(&instance->items[layout.placements[ahead].item].count);
  }
  return &instance->items[layout.placements[index].item];
}

/* What a solver hands back. */
typedef struct snug_outcome {
  const char *refusal; /* why the problem is beyond the solver's limits, or NULL */
  bool found;          /* false when it ended without a layout */
  bool infeasible;     /* proved */
  snug_layout layout;
  double bound;      /* NaN when there is none */
  double grid_bound; /* one that holds only for the method's grid, or NaN */
  bool optimal;      /* proved, for the items that fit */
  int32_t *misfits;  /* the items proved to fit nowhere, in order */
  size_t misfit_count;
} snug_outcome;

static inline bool snug_is_misfit(const snug_outcome *outcome, int32_t item) {
  size_t low = 0, high = outcome->misfit_count;
  while (low < high) {
    size_t middle = (low + high) / 2;
    if (outcome->misfits[middle] < item) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low < outcome->misfit_count && outcome->misfits[low] == item;
}
