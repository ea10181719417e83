/* A few convex polygons that together hold a shape. They may hold a little more, never less. */
#pragma once

#include "base/run.h"
#include "geom/ring.h"
#include "geom/shape.h"

typedef struct snug_cover_detail {
  double slack; /* about how far the cover may stand off the outline, as a share of the size */
  int most_pieces, most_corners;
} snug_cover_detail;

typedef struct snug_cover {
  snug_ring *rings;
  int count;
} snug_cover;

/* Covers the shape with `centre` moved to the origin. `size` is the length that the slack is a
 * share of. The cover stays rough if the run stops. Returns false when out of memory. */
bool snug_cover_shape(snug_run *run, snug_arena *arena, const snug_shape *shape, snug_vec centre,
                      double size, snug_cover_detail detail, snug_cover *cover);

/* The arguments and the result of `snug_cover_shape`, for one of several shapes. */
typedef struct snug_cover_job {
  const snug_shape *shape;
  snug_vec centre;
  double size;
  snug_cover_detail detail;
  snug_arena *arena; /* of this job alone */
  snug_cover cover;
  double work;
  bool done;
} snug_cover_job;

/* Does the jobs on all of the run's threads. Returns false when out of memory. */
bool snug_cover_shapes(snug_run *run, snug_cover_job *jobs, int count);

/* Adds a square of side `padding`, centred, to each point. Returns false when out of memory. */
bool snug_cover_pad(snug_arena *arena, snug_cover *cover, double padding);
