/* The best known pattern of one kind for every box within a pallet. Only lengths that are sums of
 * the kind's two sides matter. These are the points, and a length is named by its index among them.
 */
#pragma once

#include "base/random.h"
#include "rect/pallet/tuning.h"
#include "rect/workspace.h"

/* Two cuts along each axis, which make a pinwheel of four arms and a centre. */
typedef struct snug_pallet_box {
  uint16_t count, most; /* that its pattern holds, and that any could */
  uint16_t cuts[4];     /* two x and two y, rising; all 0 for a plain grid */
} snug_pallet_box;

typedef struct snug_pallet {
  snug_run *run;
  snug_size size; /* of a copy */
  int64_t points[PALLET_MOST_POINTS];
  int longer, shorter;    /* the pallet's sides */
  uint16_t *differences;  /* of two points, rounded down to a point */
  snug_pallet_box *boxes; /* for a width that is at least the height */
  snug_random random;
  double work, work_limit, charged;
  snug_rect_layout *layout;
  uint32_t copies_left; /* to be laid */
} snug_pallet;

/* The region from the origin to `width` and `base_height`, and that to `stem_width` and `height`.
 */
typedef struct snug_ell {
  int width, height, stem_width, base_height;
} snug_ell;

/* Where a piece's origin lies on the pallet, and where its two axes point. */
typedef struct snug_pallet_frame {
  int64_t origin[2], along_x[2], along_y[2];
} snug_pallet_frame;

static inline int snug_pallet_minus(const snug_pallet *self, int length, int part) {
  return self->differences[length * (self->longer + 1) + part];
}

static inline snug_pallet_box *snug_pallet_box_of(const snug_pallet *self, int width, int height) {
  return width >= height ? &self->boxes[width * (self->shorter + 1) + height]
                         : &self->boxes[height * (self->shorter + 1) + width];
}

/* Charges the run now and then, and tells whether the search may go on. */
bool snug_pallet_continues(snug_pallet *self);

/* No pattern has more copies in the piece than this. */
int snug_pallet_most(snug_pallet *self, snug_ell piece);

/* Gives every box its plain grid. Returns false when out of memory. */
bool snug_pallet_list_boxes(snug_arena *arena, snug_pallet *self);

/* Tries every straight cut and some pinwheels in each box, from the smallest up. */
void snug_pallet_improve_boxes(snug_pallet *self, int climbs);

/* The frame whose origin is the point (x, y) of this one. */
snug_pallet_frame snug_pallet_moved(const snug_pallet *self, snug_pallet_frame frame, int x, int y);

snug_pallet_frame snug_pallet_transposed(snug_pallet_frame frame);

/* Adds a box's pattern to the layout. */
void snug_pallet_lay_box(snug_pallet *self, snug_pallet_frame frame, int width, int height);
