#include "jigsaw/outline.h"

#include "base/random.h"
#include "geom/tolerance.h"

#include <string.h>

enum { HALF_TURN = 2, FULL_TURN = 4 };

/* It runs from 0 to 4 round the circle. A direction just below the x axis counts as on it. */
static double heading_of(snug_vec direction) {
  double rise = direction.y / (fabs(direction.x) + fabs(direction.y));
  if (direction.x < 0) {
    return HALF_TURN - rise;
  }
  return rise < -SNUG_JIGSAW_PARALLEL ? FULL_TURN + rise : rise;
}

/* Whether two edges on one line overlap, or one goes on where the other ends. */
static bool can_join(const snug_jigsaw_edge *one, const snug_jigsaw_edge *other, double touch) {
  if (fabs(snug_cross(one->along, other->along)) > SNUG_JIGSAW_PARALLEL ||
      fabs(snug_cross(one->along, snug_sub(other->from, one->from))) > touch) {
    return false;
  }
  double from_start = snug_dot(one->along, snug_sub(other->to, one->from));
  double from_end = snug_dot(one->along, snug_sub(other->from, one->to));
  if (snug_dot(one->along, other->along) > 0) {
    return fabs(from_start) <= touch || fabs(from_end) <= touch;
  }
  return snug_dot(one->along, snug_sub(other->from, one->from)) > touch &&
         snug_dot(one->along, snug_sub(other->to, one->to)) < -touch;
}

/* Appends the edge between two points on a line with the direction `line`, unless they coincide. */
static void append_stretch(snug_jigsaw_outline *outline, snug_vec from, snug_vec to, snug_vec line,
                           double touch) {
  double length = snug_dot(line, snug_sub(to, from));
  if (fabs(length) > touch) {
    outline->edges[outline->count++] =
        (snug_jigsaw_edge){from, to, length > 0 ? line : snug_times(line, -1)};
  }
}

bool snug_jigsaw_add_edge(snug_jigsaw_outline *outline, snug_jigsaw_edge edge, double touch) {
  if (outline->count == JIGSAW_MOST_EDGES) {
    return false;
  }
  /* No two of the first `settled` edges can be joined. */
  snug_jigsaw_edge *edges = outline->edges;
  int settled = outline->count;
  edges[outline->count++] = edge;
  while (settled < outline->count) {
    int partner = 0;
    while (partner < settled && !can_join(&edges[partner], &edges[settled], touch)) {
      partner++;
    }
    if (partner == settled) {
      settled++;
      continue;
    }
    /* Two edges on a line add up to the two that they make by swapping their ends. */
    snug_jigsaw_edge one = edges[partner], other = edges[settled];
    edges[settled] = edges[--outline->count];
    edges[partner] = edges[--settled];
    edges[settled] = edges[--outline->count];
    append_stretch(outline, one.from, other.to, one.along, touch);
    append_stretch(outline, other.from, one.to, one.along, touch);
  }
  return true;
}

bool snug_jigsaw_add_quadrangle(snug_jigsaw_outline *outline, const snug_vec corners[4],
                                double touch) {
  for (int i = 0; i < 4; i++) {
    snug_vec from = corners[i], to = corners[(i + 1) % 4], step = snug_sub(to, from);
    double length = snug_length(step);
    if (length > touch &&
        !snug_jigsaw_add_edge(outline, (snug_jigsaw_edge){from, to, snug_times(step, 1 / length)},
                              touch)) {
      return false;
    }
  }
  return true;
}

void snug_jigsaw_copy_outline(snug_jigsaw_outline *to, const snug_jigsaw_outline *from) {
  to->count = from->count;
  memcpy(to->edges, from->edges, (size_t)from->count * sizeof *from->edges);
}

/* The edge that makes a convex corner with the start of `leaving`, or -1. Where the region pinches,
 * several edges arrive at one point, and the one with the least opening bounds the same part. */
static int find_arriving(const snug_jigsaw_outline *outline, const snug_jigsaw_edge *leaving,
                         double touch, double *opening) {
  int found = -1;
  *opening = HALF_TURN - SNUG_JIGSAW_PARALLEL;
  for (int i = 0; i < outline->count; i++) {
    const snug_jigsaw_edge *edge = &outline->edges[i];
    if (fabs(edge->to.x - leaving->from.x) + fabs(edge->to.y - leaving->from.y) <= 2 * touch) {
      double between = heading_of(snug_unrotate(snug_times(edge->along, -1), leaving->along));
      if (between < *opening) {
        *opening = between;
        found = i;
      }
    }
  }
  return found;
}

static snug_jigsaw_arm arm_of(const snug_jigsaw_edge *edge, bool is_closed) {
  return (snug_jigsaw_arm){heading_of(edge->along),
                           snug_dot(edge->along, snug_sub(edge->to, edge->from)), is_closed};
}

int snug_jigsaw_list_corners(const snug_jigsaw_outline *outline, double touch,
                             snug_jigsaw_corner *corners) {
  int arriving[JIGSAW_MOST_EDGES], count = 0;
  double openings[JIGSAW_MOST_EDGES];
  bool ends_convex[JIGSAW_MOST_EDGES] = {false};
  for (int i = 0; i < outline->count; i++) {
    arriving[i] = find_arriving(outline, &outline->edges[i], touch, &openings[i]);
    if (arriving[i] >= 0) {
      ends_convex[arriving[i]] = true;
    }
  }
  for (int i = 0; i < outline->count; i++) {
    int before = arriving[i];
    if (before >= 0) {
      corners[count++] = (snug_jigsaw_corner){
          outline->edges[i].from, openings[i], arm_of(&outline->edges[i], ends_convex[i]),
          arm_of(&outline->edges[before], arriving[before] >= 0)};
    }
  }
  return count;
}

static uint64_t hash_point(uint64_t hash, snug_vec point, double step) {
  hash = snug_mix(hash + (uint64_t)(int64_t)(point.x / step + 0.5));
  return snug_mix(hash + (uint64_t)(int64_t)(point.y / step + 0.5));
}

uint64_t snug_jigsaw_hash_outline(const snug_jigsaw_outline *outline, snug_vec origin,
                                  double step) {
  uint64_t sum = 0;
  for (int i = 0; i < outline->count; i++) {
    uint64_t start = hash_point(1, snug_sub(outline->edges[i].from, origin), step);
    sum += hash_point(start, snug_sub(outline->edges[i].to, origin), step);
  }
  return sum;
}
