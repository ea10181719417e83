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

/* What to construct, and when to give up. */
typedef struct snug_construction {
  /* Every copy once, in the orientation that it takes when both fit a valley equally well. */
  const snug_orientation *sequence;
  snug_rect_container container;
  uint32_t placed_before;          /* above 0 to go on with what the last construction left over */
  int64_t target;                  /* the height above which item area counts as excess */
  double excess_limit;             /* give up once the excess is sure to pass this */
  snug_rect_placement *placements; /* where to record the layout, or NULL */
  snug_run *run;                   /* what may stop it, or NULL */
  int worker;
  bool despite_effort; /* a first layout, made between parallel loops, is finished on any effort */
} snug_construction;

/* How a construction went. */
typedef struct snug_built {
  bool complete; /* nothing is left over */
  uint32_t placed;
  int64_t height;
  double excess; /* the item area above the target */
  double work;   /* for the caller to charge */
} snug_built;

/* Without `with_ceiling`, every container must be open at the top and have no obstacles. */
bool snug_constructor_init(snug_arena *arena, const snug_size_tables *tables, bool with_ceiling,
                           snug_constructor *constructor);

/* About the work of a construction that places every copy. */
double snug_construction_work(const snug_rect_instance *rects);

snug_built snug_construct(snug_constructor *constructor, const snug_construction *plan);
