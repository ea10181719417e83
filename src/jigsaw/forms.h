/* The items as `jigsaw` sees them: a form for each angle of each polygon or rectangle with few
 * corners, and all their convex corners in the order of their headings. */
#pragma once

#include "base/run.h"
#include "geom/instance.h"
#include "jigsaw/outline.h"

/* A convex piece, with the unit vector along each side. That of a side without length is zero. */
typedef struct snug_jigsaw_piece {
  snug_vec corners[4], along[4];
  snug_box box;
} snug_jigsaw_piece;

/* Its coordinates are those of a copy that is placed at the origin. */
typedef struct snug_jigsaw_form {
  int32_t item;
  double angle, area;
  snug_box box;
  snug_jigsaw_outline outline;
  snug_jigsaw_piece *pieces;
  int piece_count;
} snug_jigsaw_form;

typedef struct snug_jigsaw_form_corner {
  snug_jigsaw_corner corner;
  const snug_jigsaw_form *form;
  int32_t item;
  /* These two are about the run of corners whose leaving edges have this one's heading. */
  int run_end;
  double shortest;
} snug_jigsaw_form_corner;

typedef struct snug_jigsaw_forms {
  const snug_instance *instance;
  snug_box room;    /* the container within its margin */
  double area;      /* of the room */
  double touch;     /* points this near each other are the same */
  double step;      /* in which outlines are hashed */
  uint64_t *hashes; /* by item: equal for equal shapes, and 0 for an item that takes no part */
  snug_jigsaw_form_corner *corners;
  int corner_count;
} snug_jigsaw_forms;

/* Whether the item is a rectangle, or a polygon that may have few enough corners. */
bool snug_jigsaw_takes_part(const snug_item *item);

/* The instance must have one container, which is a box. Returns false when out of memory. */
bool snug_jigsaw_forms_init(snug_jigsaw_forms *self, snug_run *run, const snug_instance *instance);

/* The first of the corners whose leaving edge has this heading, or -1. */
int snug_jigsaw_find_heading(const snug_jigsaw_forms *self, double heading);

/* Whether an edge of the outline passes through the form, when that lies at `position`. */
bool snug_jigsaw_is_crossed(const snug_jigsaw_form *form, snug_vec position,
                            const snug_jigsaw_outline *outline, double touch);
