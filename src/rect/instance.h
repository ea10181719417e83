/* An instance of rectangles as the searches see it: whole units, equal items grouped into kinds, no
 * gap and no margin. Each size is grown by the gap. Each container is shrunk by the margins and
 * grown by one gap, so that the gap is never charged at a wall. A "true" length is one in the
 * user's unit, with all that undone.
 *
 * With `align`, the searches count in steps of that length, so whatever they do is aligned. Each
 * grown size is then rounded up to whole steps, and what that adds is its slack. */
#pragma once

#include "geom/units.h"

/* Far above any coordinate, yet safe to add one to. */
#define SNUG_UNBOUNDED (INT64_C(1) << 62)

enum { SNUG_NO_KIND = INT32_MAX };

typedef struct snug_size {
  int64_t width, height;
} snug_size;

/* A kind that turns is stored lying flat. Squares never turn. */
typedef struct snug_rect_kind {
  snug_size size;
  uint32_t count;
  uint32_t required; /* of the count; less than all of it only for "fill" */
  double value;      /* 0 unless the goal is "fill" */
  bool turns;
} snug_rect_kind;

/* A kind in one orientation: twice the kind's index, plus one when it is turned. */
typedef uint32_t snug_orientation;

/* The lower left corner of one copy. */
typedef struct snug_rect_placement {
  int64_t x, y;
  snug_orientation orientation;
  uint32_t bin;
} snug_rect_placement;

typedef struct snug_rect_obstacle {
  int64_t left, bottom, right, top;
  bool counted; /* its area may be taken off the container: it overlaps no other that is counted */
} snug_rect_obstacle;

/* A container. An obstacle stands as its bounding box, grown like an item. */
typedef struct snug_rect_container {
  snug_size size; /* SNUG_UNBOUNDED where the goal leaves it open */
  const snug_rect_obstacle *obstacles;
  int obstacle_count;
} snug_rect_container;

typedef struct snug_rect_instance {
  const snug_instance *instance;
  snug_units units;
  /* These six are in `units`. All other lengths are in steps, which without `align` are units. */
  int64_t gap, margin;
  int64_t step;
  int64_t origin;                  /* the margin, rounded up to whole steps */
  int64_t least_slack, most_slack; /* of any side of any item */
  snug_rect_container *containers; /* by container */
  snug_size space;                 /* the greatest width and height among them */
  /* Whether the kinds have exactly the layouts that the instance has, so that what is proved of one
   * holds for the other. They do not when sizes were rounded, other angles are allowed, an obstacle
   * is no upright rectangle, or there is a gap, of which diagonal neighbours need less along each
   * axis. Nor do they when only some items could use the part of a step before a wall. */
  bool equivalent;
  bool equivalent_but_for_open_sides; /* at which the items' slacks differ */
  snug_rect_kind *kinds;
  uint32_t kind_count;
  uint32_t copies; /* of all kinds together */
  double area;     /* of all copies */
  /* Each item's orientation at angle 0. Its kind is SNUG_NO_KIND if no allowed quarter turn fits.
   */
  snug_orientation *item_orientations;
  double most_copies; /* of an item whose count is "any" */
} snug_rect_instance;

static inline snug_size snug_oriented_size(const snug_rect_instance *rects,
                                           snug_orientation orientation) {
  snug_size size = rects->kinds[orientation / 2].size;
  return orientation % 2 ? (snug_size){size.height, size.width} : size;
}

/* A kind's orientations run from twice its index up to this one. */
static inline snug_orientation snug_last_orientation(const snug_rect_instance *rects,
                                                     uint32_t kind) {
  return rects->kinds[kind].turns ? 2 * kind + 1 : 2 * kind;
}

/* The width for axis 0, and the height for axis 1. */
static inline int64_t snug_size_along(snug_size size, int axis) {
  return axis == 0 ? size.width : size.height;
}

static inline snug_size snug_size_turned(snug_size size) {
  return (snug_size){size.height, size.width};
}

/* The x of a placed copy's right side and the y of its top, as a box from the origin. */
static inline snug_size snug_far_corner(const snug_rect_instance *rects, snug_rect_placement one) {
  snug_size size = snug_oriented_size(rects, one.orientation);
  return (snug_size){one.x + size.width, one.y + size.height};
}

static inline bool snug_lies_within(const snug_rect_instance *rects, snug_rect_placement one,
                                    snug_size box) {
  snug_size corner = snug_far_corner(rects, one);
  return corner.width <= box.width && corner.height <= box.height;
}

static inline double snug_size_area(snug_size size) {
  return (double)size.width * (double)size.height;
}

static inline int64_t snug_lesser(int64_t a, int64_t b) {
  return a < b ? a : b;
}

static inline int64_t snug_larger(int64_t a, int64_t b) {
  return a > b ? a : b;
}

static inline bool snug_size_fits(snug_size size, snug_size box) {
  return size.width <= box.width && size.height <= box.height;
}

static inline bool snug_kind_fits(const snug_rect_kind *kind, snug_size box) {
  return snug_size_fits(kind->size, box) ||
         (kind->turns && snug_size_fits(kind->size, (snug_size){box.height, box.width}));
}

/* The area of the box from the origin to `size` that lies above `bottom`, less counted obstacles.
 */
double snug_free_area(const snug_rect_container *container, snug_size size, int64_t bottom);

/* Every item must be a rectangle. Returns false when out of memory. */
bool snug_rect_instance_build(snug_arena *arena, const snug_instance *instance,
                              snug_rect_instance *rects);

/* The true length of a stretch of space that is filled up to `extent`, margins included. */
double snug_true_length(const snug_rect_instance *rects, int64_t extent);

/* The true x or y of a copy's corner. */
double snug_true_position(const snug_rect_instance *rects, int64_t position);

/* Finds the orientation of an item after an even (0) or odd (1) number of quarter turns. Returns
 * false if its kind cannot lie that way. */
bool snug_find_orientation(const snug_rect_instance *rects, int32_t item, unsigned parity,
                           snug_orientation *orientation);

/* The greatest extent whose true length is at most `length`, which may be infinite. */
int64_t snug_extent_within(const snug_rect_instance *rects, double length);

/* How many of its kind's copies an item stands for. */
uint32_t snug_rect_item_copies(const snug_rect_instance *rects, uint32_t index);

/* Writes placements of kinds as a layout of items. Those of a kind go to its items in the sequence
 * `order`, or by index when it is NULL, with required copies first. */
bool snug_rect_write_placements(snug_arena *arena, const snug_rect_instance *rects,
                                const uint32_t *order, const snug_rect_placement *placements,
                                size_t count, snug_layout *layout);
