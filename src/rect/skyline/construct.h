/* Best-fit construction in O(n log n): Algorithm 1 of Zhao et al. (2023). */
#pragma once

#include "base/run.h"
#include "rect/skyline/item_index.h"
#include "rect/skyline/skyline.h"

/* One thread's scratch space. */
typedef struct snug_constructor {
  snug_item_index index;
  snug_skyline skyline;
} snug_constructor;

typedef struct snug_construction {
  /* Every copy once. Its face is the orientation taken when both fit the gap equally well. */
  const snug_orientation *sequence;
  snug_rect_container container;
  uint32_t placed_before;          /* above 0 to go on with what the last construction left over */
  int64_t target;                  /* the height above which item area counts as excess */
  double excess_limit;             /* give up once the excess is sure to pass this */
  snug_rect_placement *placements; /* where to record the layout, or NULL */
  snug_run *run;                   /* what may stop it, or NULL */
  int worker;
} snug_construction;

typedef struct snug_built {
  bool complete; /* nothing is left over */
  uint32_t placed;
  int64_t height;
  double excess;
} snug_built;

/* Without `with_ceiling`, every space must be open at the top and have no obstacles. */
bool snug_constructor_init(snug_arena *arena, const snug_size_tables *tables, bool with_ceiling,
                           snug_constructor *constructor);

snug_built snug_construct(snug_constructor *constructor, const snug_construction *plan);
