/* Checks a layout against the true shapes. No solver shares any of this. verify.c lists the rules.
 */
#pragma once

#include "base/sort.h"
#include "geom/instance.h"

/* One container in use. `size` closes the sides that the goal leaves open. */
typedef struct snug_bin {
  int container;
  snug_vec size;
} snug_bin;

/* Of two copies that are too near, the one that yields is at fault, and among equals the later. */
typedef enum snug_standing { SNUG_FIRM, SNUG_YIELDS, SNUG_FAULTY } snug_standing;

/* A layout that is said to be valid for an instance. */
typedef struct snug_claim {
  const snug_instance *instance;
  snug_layout layout; /* every item and bin that it names must exist */
  const snug_bin *bins;
  int32_t bin_count;
  double tolerance;         /* a share of the container's size; 0 for the strictest check */
  snug_standing *standings; /* by placement; NULL unless snug_find_faulty has set it */
} snug_claim;

/* What a rule about a whole bin is given. */
typedef struct snug_bin_contents {
  const snug_bin *bin;
  int32_t count;
  const snug_keyed
      *copies; /* read through the function below; NULL if the bin holds the whole layout */
} snug_bin_contents;

/* The index in the layout of the bin's copy number `copy`. These indices rise with `copy`. */
static inline int32_t snug_placement_in_bin(snug_bin_contents contents, int32_t copy) {
  return contents.copies ? (int32_t)contents.copies[copy].index : copy;
}

typedef enum snug_violation_kind {
  SNUG_VALID,
  SNUG_BAD_ANGLE,
  SNUG_NOT_ALIGNED,
  SNUG_NEAR_WALL,
  SNUG_NEAR_ITEM,       /* `other` is a placement */
  SNUG_NEAR_OBSTACLE,   /* `other` is an obstacle */
  SNUG_NOT_GUILLOTINE,  /* `other` is how many more copies no cut parts it from */
  SNUG_TOO_MANY_STAGES, /* likewise; 0 if only waste stays on it */
  SNUG_VIOLATION_KINDS
} snug_violation_kind;

typedef struct snug_violation {
  snug_violation_kind kind;
  int32_t placement, other;
  double distance; /* negative for an overlap */
} snug_violation;

/* Finds one violation, if there is any. Returns false when out of memory. */
bool snug_verify(snug_allocator *allocator, const snug_claim *claim, snug_violation *violation);

/* Goes on past each violation, and marks a placement in it as faulty, so that those left unmarked
 * are valid together. Returns false when out of memory. */
bool snug_find_faulty(snug_allocator *allocator, snug_claim claim, snug_standing *standings);
