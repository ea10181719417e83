/* A numbered layout: every copy of every item, numbered from 0 in the order of the items, each with
 * its placement or left out. Objectives read layouts in this form, because a copy keeps its number
 * however it moves.
 *
 * A snug_layout has no numbers: there an item's placements are its first copies, in order. So a
 * search that leaves out some copies of an item should leave out the last. */
#pragma once

#include "geom/instance.h"

typedef struct snug_copy {
  snug_placement placement;
  snug_vec centre; /* the centroid */
  /* At the placement's angle, measured from its position: the centroid, and the bounding box. */
  snug_vec to_centre;
  snug_box extent;
} snug_copy;

/* Objectives and views read only `placement`, `centre`, `bins`, `bin_count` and `size`. A solver
 * that knows these may write them itself. */
typedef struct snug_copies {
  const snug_instance *instance;
  int32_t count;
  const int32_t *first; /* item i has the copies first[i] up to first[i + 1] - 1 */
  snug_copy *copies;
  int32_t *bins;     /* each bin's container, with room for snug_bin_room */
  int32_t bin_count; /* 1 for every goal but "bins" */
  snug_vec size;     /* of the box used; see snug_size_used */
} snug_copies;

/* How many copies of an item have numbers: its count, or for "any" as many as its area allows. */
int32_t snug_numbered_count(const snug_instance *instance, int32_t item);

/* Makes a layout with every copy left out, at the angle 0. Returns false when out of memory, which
 * includes having more than SNUG_MOST_COPIES. */
bool snug_copies_init(snug_arena *arena, const snug_instance *instance, snug_copies *self);

/* The most bins that a layout may have. */
static inline size_t snug_bin_room(const snug_copies *self) {
  const snug_instance *instance = self->instance;
  return instance->goal == SNUG_BINS ? (size_t)self->count + 1 + (size_t)instance->fixed_bins : 1;
}

/* Both must have been made for the same instance. */
void snug_copies_assign(snug_copies *to, const snug_copies *from);

/* Takes the placements and bins of `layout`, leaves the other copies out, and measures the size. */
void snug_copies_read(snug_copies *self, const snug_layout *layout);

/* The snug_layout_writer whose source is a snug_copies. It drops empty bins, and leaves the open
 * size to be worked out. */
bool snug_write_copies(const void *source, snug_arena *arena, snug_layout *layout);

/* Sets a copy's angle, `to_centre` and `extent`. It takes time in proportion to the shape's pieces.
 */
void snug_copy_turn(snug_copy *copy, const snug_shape *shape, double angle);

/* Places a copy, which is quick unless its angle changes. It leaves `size` alone. */
static inline void snug_copies_place(snug_copies *self, int32_t number, snug_vec position,
                                     double angle, int32_t bin) {
  snug_copy *copy = &self->copies[number];
  if (angle != copy->placement.angle) {
    snug_copy_turn(copy, &self->instance->items[copy->placement.item].shape, angle);
  }
  copy->placement.position = position;
  copy->placement.bin = bin;
  copy->centre = snug_add(position, copy->to_centre);
}

static inline bool snug_copy_is_placed(const snug_copy *copy) {
  return copy->placement.bin != SNUG_LEFT_OUT;
}

static inline snug_box snug_copy_box(const snug_copy *copy) {
  return snug_box_moved(copy->extent, copy->placement.position);
}

/* The size of the box used when the copies reach as far right and up as `reach`. That box starts at
 * the origin and includes the margin. For a goal with an open size it is the result's container: as
 * wide as the strip, square, or rounded up to powers of two. */
snug_vec snug_size_used(const snug_instance *instance, snug_vec reach);

/* Sets `size` from the boxes of all placed copies. */
void snug_copies_measure(snug_copies *self);

/* In the shape's own coordinates. */
snug_vec snug_shape_centroid(const snug_shape *shape);
