/* Layouts in the form that the search works on. */
#pragma once

#include "nest/instance.h"
#include "search/layout.h"

typedef struct snug_nest_placement {
  snug_vec at; /* of the collider's origin */
  double angle;
  int bin; /* or SNUG_LEFT_OUT */
} snug_nest_placement;

/* Every copy has a placement, even one that is left out, and copies may overlap. Every goal but
 * "bins" has exactly one bin. */
typedef struct snug_nest_layout {
  snug_nest_placement *placements; /* by copy */
  int32_t *bins;                   /* each bin's container */
  int copy_count, bin_count;
  snug_vec size; /* the open size */
} snug_nest_layout;

/* A layout without overlap, though it may leave copies out. */
typedef struct snug_nest_solution {
  snug_nest_layout layout;
  snug_layout exported; /* its placements as the caller gets them; see export.h */
  snug_quality quality;
} snug_nest_solution;

/* How many bins a layout has room for. */
static inline int snug_nest_most_bins(const snug_nest_instance *nest) {
  return nest->instance->goal == SNUG_BINS ? nest->copy_count + 1 : 1;
}

static inline bool snug_nest_is_placed(const snug_nest_layout *layout, int copy) {
  return layout->placements[copy].bin != SNUG_LEFT_OUT;
}

/* The bounding box of a bin's container, without the margin taken off. */
static inline snug_box snug_nest_walls(const snug_nest_instance *nest,
                                       const snug_nest_layout *layout, int bin) {
  snug_box box = nest->instance->containers[layout->bins[bin]].box;
  box.max.x = isinf(box.max.x) ? layout->size.x : box.max.x;
  box.max.y = isinf(box.max.y) ? layout->size.y : box.max.y;
  return box;
}

/* Every copy starts left out, and a solution has the quality SNUG_NO_LAYOUT. Each returns false
 * when out of memory. */
bool snug_nest_layout_init(snug_arena *arena, const snug_nest_instance *nest,
                           snug_nest_layout *layout);
bool snug_nest_solution_init(snug_arena *arena, const snug_nest_instance *nest,
                             snug_nest_solution *solution);

void snug_nest_layout_copy(snug_nest_layout *to, const snug_nest_layout *from);
void snug_nest_solution_copy(snug_nest_solution *to, const snug_nest_solution *from);

/* Takes no account of overlap. */
snug_quality snug_nest_quality(const snug_nest_instance *nest, const snug_nest_layout *layout);

/* Puts another method's layout into a new solution. */
void snug_nest_import(const snug_nest_instance *nest, const snug_layout *start,
                      snug_nest_solution *solution);
