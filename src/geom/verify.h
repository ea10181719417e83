/* Checks a layout against the true shapes. No solver shares any of this. */
#pragma once

#include "geom/instance.h"

/* One container in use. `size` closes the sides that the goal leaves open. */
typedef struct snug_bin {
  int container;
  snug_vec size;
} snug_bin;

typedef struct snug_claim {
  const snug_instance *instance;
  snug_layout layout; /* every item and bin that it names must exist */
  const snug_bin *bins;
  int32_t bin_count;
  double tolerance; /* a share of the container's size; 0 for the strictest check */
} snug_claim;

typedef struct snug_violation {
  enum {
    SNUG_VALID,
    SNUG_BAD_ANGLE,
    SNUG_NEAR_WALL,
    SNUG_NEAR_ITEM,     /* `other` is a placement */
    SNUG_NEAR_OBSTACLE, /* `other` is an obstacle */
  } kind;
  int32_t placement, other;
  double distance; /* negative for an overlap */
} snug_violation;

/* Finds one violation, if there is any. Returns false when out of memory. */
bool snug_verify(snug_allocator *allocator, const snug_claim *claim, snug_violation *violation);
