/* No-fit zones: the places at which one convex piece would come too near another. A point on a
 * zone's outline is free, so exact fits are found. */
#pragma once

#include "base/run.h"
#include "geom/ring.h"

/* The points within `radius` of some convex pieces. A circle is a single corner with a radius. */
typedef struct snug_lattice_outline {
  snug_ring *rings;
  int count;
  double radius;
} snug_lattice_outline;

/* Points inside have a product with `normal` below `offset`. The side begins at `corner`. */
typedef struct snug_lattice_side {
  snug_vec normal, corner;
  double offset;
} snug_lattice_side;

/* A convex polygon or, if it has no sides, the disc that fills its box. */
typedef struct snug_lattice_zone {
  snug_lattice_side *sides;
  int count;
  snug_box box;
} snug_lattice_zone;

typedef struct snug_lattice_nofit {
  snug_lattice_zone *zones;
  int count;
} snug_lattice_nofit;

/* A zone moved by `shift`; the box has moved with it. */
typedef struct snug_lattice_blocker {
  snug_box box;
  snug_vec shift;
  const snug_lattice_zone *zone;
} snug_lattice_blocker;

/* The zones that a point must keep out of. */
typedef struct snug_lattice_field {
  snug_lattice_blocker *blockers; /* room for LATTICE_MOST_BLOCKERS */
  int count, last_hit;
  bool overflowed; /* some zone is missing, so every point counts as blocked */
  double touch;    /* a point this deep in a zone is still free */
  double work;     /* all that the solver has done */
} snug_lattice_field;

/* The points `from` + t `step`. */
typedef struct snug_lattice_line {
  snug_vec from, step;
} snug_lattice_line;

/* A range of t, which is empty if `low` exceeds `high`. */
typedef struct snug_lattice_span {
  double low, high;
} snug_lattice_span;

static inline snug_vec snug_lattice_along(snug_lattice_line line, double t) {
  return snug_add(line.from, snug_times(line.step, t));
}

/* Appends the zones in which the origin of `moving` brings it nearer than `distance` to `fixed`.
 * `nofit` must have room for one for each pair of pieces. Returns false when out of memory. */
bool snug_lattice_add_zones(snug_arena *arena, snug_lattice_outline fixed,
                            snug_lattice_outline moving, double distance, snug_lattice_nofit *nofit,
                            double *work);

/* Where a line lies in a disc. */
snug_lattice_span snug_lattice_cross_disc(snug_lattice_line line, snug_vec centre, double radius);

/* Where a line lies more than `depth` inside a zone. */
snug_lattice_span snug_lattice_cross_zone(snug_lattice_line line, const snug_lattice_zone *zone,
                                          double depth);

void snug_lattice_clear(snug_lattice_field *self);
void snug_lattice_block(snug_lattice_field *self, const snug_lattice_zone *zone, snug_vec shift);

/* The least t in `span` at which the line is free, or infinity. */
double snug_lattice_slide(snug_lattice_field *self, snug_lattice_line line, snug_lattice_span span);

bool snug_lattice_is_free(snug_lattice_field *self, snug_vec point);
