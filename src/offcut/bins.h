/* The layout that is being finished, with a list of each bin's copies. */
#pragma once

#include "base/random.h"
#include "base/sort.h"
#include "offcut/place.h"

enum { SNUG_OFFCUT_END = -1 };

typedef struct snug_offcut_bin {
  int32_t first; /* its first copy, or SNUG_OFFCUT_END */
  size_t count;
  double area; /* of its copies */
} snug_offcut_bin;

typedef struct snug_offcut_bins {
  snug_offcut_placer placer;
  const snug_instance *instance;
  snug_layout layout; /* always valid, though some bins may be empty */
  snug_offcut_bin *bins;
  int32_t *next; /* by copy: the next in its bin */
  int32_t last;  /* the bin that is to come last */
  snug_random random;

  /* The copies in hand, and new placements for them that may yet be dropped. */
  snug_keyed *listed;
  size_t listed_count;
  snug_placement *trial;
} snug_offcut_bins;

static inline const snug_item *snug_offcut_item(const snug_offcut_bins *self, size_t copy) {
  return &self->instance->items[self->layout.placements[copy].item];
}

static inline double snug_offcut_area(const snug_offcut_bins *self, size_t copy) {
  return snug_shape_area(&snug_offcut_item(self, copy)->shape);
}

/* Puts a copy in the list of the bin that its placement names. */
void snug_offcut_link_copy(snug_offcut_bins *self, size_t copy);

/* Lists the copies of a bin and of `other`, which may be SNUG_OFFCUT_END, with the largest bounding
 * box first. Returns false when out of memory. */
bool snug_offcut_list(snug_offcut_bins *self, int32_t bin, int32_t other);

/* Sorts by key, and marks the run's arena as failed when out of memory. */
bool snug_offcut_sort(snug_offcut_bins *self, snug_keyed *entries, size_t count);

/* The bounding box of a placement. */
snug_box snug_offcut_box(snug_offcut_bins *self, snug_placement placement);
