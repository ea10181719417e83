/* An instance of rectangles as the searches see it: whole units, equal items grouped into kinds, no
 * gap and no margin. Each size is grown by the gap. The space is shrunk by the margins and grown by
 * one gap, so that the gap is never charged at a wall. */
#ifndef SNUG_RECT_KINDS_H
#define SNUG_RECT_KINDS_H

#include "geom/units.h"

/* Far above any coordinate, yet safe to add one to. */
#define SNUG_UNBOUNDED (INT64_C(1) << 62)

enum { SNUG_NO_KIND = INT32_MAX };

typedef struct snug_size {
  int64_t width, height;
} snug_size;

/* A kind that turns is stored lying flat. Squares never turn. */
typedef struct snug_kind {
  snug_size size;
  uint32_t count;
  bool turns;
} snug_kind;

/* A kind in one orientation: twice the kind's index, plus one when it is turned. */
typedef uint32_t snug_face;

/* A placed face. */
typedef struct snug_spot {
  int64_t x, y;
  snug_face face;
} snug_spot;

typedef struct snug_kinds {
  const snug_instance *instance;
  snug_units units;
  int64_t gap, margin;
  snug_size space; /* SNUG_UNBOUNDED where the goal leaves it open */
  snug_kind *kinds;
  uint32_t kind_count;
  uint32_t copies; /* of all kinds together */
  double area;     /* of all copies */
  /* Each item's face at angle 0. Half of it is SNUG_NO_KIND when no allowed quarter turn fits. */
  snug_face *item_faces;
} snug_kinds;

static inline snug_size snug_face_size(const snug_kinds *set, snug_face face) {
  snug_size size = set->kinds[face / 2].size;
  return face % 2 ? (snug_size){size.height, size.width} : size;
}

/* Every item must be a rectangle. Returns false when out of memory. */
bool snug_kinds_build(snug_arena *arena, const snug_instance *instance, snug_kinds *set);

/* The true length of a stretch of space that is filled up to `extent`, margins included. */
double snug_kinds_length(const snug_kinds *set, int64_t extent);

/* Turns spots into placements. The spots of a kind go to its items in the sequence `order`. */
bool snug_kinds_layout(snug_arena *arena, const snug_kinds *set, const uint32_t *order,
                       const snug_spot *spots, size_t count, snug_layout *layout);

#endif
