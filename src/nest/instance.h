/* The instance as `nest` sees it, at one level of detail. Searchers share it, and only read it.
 *
 * Each item is a kind, and its copies are numbered in a row. A body is a copy or an obstacle, and
 * copies come first. What lies outside a polygonal container counts as obstacles too. */
#pragma once

#include "geom/instance.h"
#include "geom/tolerance.h"
#include "nest/shapes/shadow.h"
#include "nest/tuning.h"

enum { SNUG_NO_SCALE = -1 };

typedef struct snug_nest_kind {
  const snug_item *item;
  int first_copy, copy_count; /* none for an item that fits nowhere */
  double area;
  snug_vec centre;      /* the collider's origin in the shape's own coordinates */
  bool spins;           /* it may take any angle */
  double fitting_angle; /* an angle at which it fits a container, or NaN */
  snug_collider collider;
  snug_shadow *shadows; /* by angle and then by scale; use `snug_nest_shadows_at` */
  int shadows_per_angle;
  int scale; /* at which its copies scan, or SNUG_NO_SCALE */
} snug_nest_kind;

typedef struct snug_nest_obstacle {
  snug_collider collider; /* turned */
  snug_shadow *shadows;   /* by scale */
  snug_vec at;
  int container;
} snug_nest_obstacle;

typedef struct snug_nest_instance {
  const snug_instance *instance;
  snug_nest_kind *kinds; /* by item */
  int32_t *items;        /* by copy */
  int copy_count;
  double area;      /* of all copies */
  double size;      /* of a typical copy */
  double touch;     /* an overlap this small is contact */
  bool whole_cells; /* all are sprites, which lie on whole numbers; colliders include the gap */
  bool spins, has_rects; /* true if so for any copy */
  double margin;         /* between a collider and a wall */

  /* By level of detail. */
  bool has_shadows;
  double cell_sides[NEST_SCALE_COUNT]; /* of the shadows, by scale */
  bool uses_scale[NEST_SCALE_COUNT];
  snug_nest_obstacle *obstacles;
  int obstacle_count;
  int most_pieces, most_quads, most_octets; /* of any copy */
  double pieces, quads;                     /* of all copies */
} snug_nest_instance;

static inline const snug_nest_kind *snug_nest_kind_of(const snug_nest_instance *nest, int copy) {
  return &nest->kinds[nest->items[copy]];
}

/* Lists the copies. For "fill" it lists no more than could fit, and at least those of `start`.
 * Sets the outcome's refusal when there are too many. Returns false when out of memory. */
bool snug_nest_instance_init(snug_arena *arena, const snug_instance *instance, snug_layout start,
                             snug_outcome *outcome, snug_nest_instance *nest);

/* The shadows, by scale, of a kind at the nearest angle that has any. */
const snug_shadow *snug_nest_shadows_at(const snug_nest_kind *kind, double angle);

/* Draws the colliders' shadows, unless that would take more than `most_work`. They are incomplete
 * if the run stops. Returns false when out of memory. */
bool snug_nest_make_shadows(snug_run *run, snug_arena *arena, double most_work,
                            snug_nest_instance *nest);

/* Makes the colliders. They are incomplete if the run stops. Returns false when out of memory. */
bool snug_nest_make_colliders(snug_run *run, snug_arena *arena, snug_cover_detail detail,
                              snug_nest_instance *nest);
