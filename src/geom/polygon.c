/* A polygon is sound when no two edges meet, except neighbours at their corner, and when every hole
 * lies inside the outer ring and outside the other holes. An edge's entry has its ring as the
 * `owner`, and its first point as the `part`. */
#include "geom/polygon.h"

#include "geom/pairs.h"

typedef struct polygon_check {
  const snug_polygon *polygon;
  snug_polygon_fault *fault;
} polygon_check;

/* 1 for a point to the left of the line, -1 for one to the right, and 0 for one on it. */
static int side_of(snug_vec from, snug_vec to, snug_vec point) {
  double cross = snug_cross(snug_sub(to, from), snug_sub(point, from));
  if (cross > 0) {
    return 1;
  }
  return cross < 0 ? -1 : 0;
}

static bool folds_back(snug_vec before, snug_vec corner, snug_vec after) {
  return side_of(before, corner, after) == 0 &&
         snug_dot(snug_sub(before, corner), snug_sub(after, corner)) > 0;
}

static snug_vec meeting_point(snug_vec a, snug_vec a_end, snug_vec b, snug_vec b_end) {
  snug_vec along_a = snug_sub(a_end, a), along_b = snug_sub(b_end, b);
  double slant = snug_cross(along_a, along_b);
  if (slant == 0) {
    return b;
  }
  return snug_add(a, snug_times(along_a, snug_cross(snug_sub(b, a), along_b) / slant));
}

/* Called only for edges whose boxes meet, which settles the case of edges on one line. */
static bool edges_are_clear(void *context, const snug_entry *one, const snug_entry *other) {
  polygon_check *self = context;
  const snug_vec *points = self->polygon->points;
  int one_end = snug_polygon_next(self->polygon, one->owner, one->part);
  int other_end = snug_polygon_next(self->polygon, other->owner, other->part);
  snug_vec a = points[one->part], a_end = points[one_end];
  snug_vec b = points[other->part], b_end = points[other_end];
  bool meet;
  if (one_end == other->part) {
    meet = folds_back(a, b, b_end);
  } else if (other_end == one->part) {
    meet = folds_back(b, a, a_end);
  } else {
    meet = side_of(a, a_end, b) * side_of(a, a_end, b_end) <= 0 &&
           side_of(b, b_end, a) * side_of(b, b_end, a_end) <= 0;
  }
  if (meet) {
    bool one_is_later = one->owner > other->owner;
    *self->fault = (snug_polygon_fault){
        .kind = SNUG_POLYGON_EDGES_MEET,
        .ring = one_is_later ? one->owner : other->owner,
        .other_ring = one_is_later ? other->owner : one->owner,
        .where = meeting_point(a, a_end, b, b_end),
    };
  }
  return !meet;
}

/* With no edges meeting, one point of a ring speaks for all of it. It is inside if an odd number of
 * edges pass to its right. */
static bool ring_holds(const snug_polygon *polygon, int outer, int inner) {
  snug_vec point = polygon->points[polygon->ring_start[inner]];
  bool inside = false;
  for (int i = polygon->ring_start[outer]; i < polygon->ring_start[outer + 1]; i++) {
    snug_vec from = polygon->points[i];
    snug_vec to = polygon->points[snug_polygon_next(polygon, outer, i)];
    bool crosses_level = (from.y > point.y) != (to.y > point.y);
    if (crosses_level && (side_of(from, to, point) > 0) == (to.y > from.y)) {
      inside = !inside;
    }
  }
  return inside;
}

static bool holes_are_apart(void *context, const snug_entry *one, const snug_entry *other) {
  polygon_check *self = context;
  int rings[] = {one->owner, other->owner};
  for (int i = 0; i < 2; i++) {
    if (ring_holds(self->polygon, rings[i], rings[1 - i])) {
      *self->fault = (snug_polygon_fault){
          .kind = SNUG_POLYGON_HOLE_IN_HOLE, .ring = rings[1 - i], .other_ring = rings[i]};
      return false;
    }
  }
  return true;
}

static bool check_rings(snug_arena *scratch, polygon_check *self) {
  const snug_polygon *polygon = self->polygon;
  size_t point_count = (size_t)polygon->ring_start[polygon->ring_count];
  snug_entry *edges = SNUG_NEW(scratch, snug_entry, point_count);
  snug_entry *rings = SNUG_NEW(scratch, snug_entry, (size_t)polygon->ring_count);
  if (scratch->failed) {
    return false;
  }
  for (int ring = 0; ring < polygon->ring_count; ring++) {
    rings[ring] = (snug_entry){.box = snug_box_empty(), .owner = ring};
    for (int i = polygon->ring_start[ring]; i < polygon->ring_start[ring + 1]; i++) {
      snug_vec from = polygon->points[i];
      snug_vec to = polygon->points[snug_polygon_next(polygon, ring, i)];
      edges[i] = (snug_entry){snug_box_with((snug_box){from, from}, to), ring, i};
      rings[ring].box = snug_box_with(rings[ring].box, from);
    }
  }
  if (!snug_visit_near_pairs(scratch->allocator, edges, point_count, 0, edges_are_clear, self)) {
    return false;
  }
  for (int hole = 1; hole < polygon->ring_count && self->fault->kind == SNUG_POLYGON_SOUND;
       hole++) {
    if (!ring_holds(polygon, 0, hole)) {
      *self->fault = (snug_polygon_fault){.kind = SNUG_POLYGON_HOLE_OUTSIDE, .ring = hole};
    }
  }
  return self->fault->kind != SNUG_POLYGON_SOUND ||
         snug_visit_near_pairs(scratch->allocator, rings + 1, (size_t)polygon->ring_count - 1, 0,
                               holes_are_apart, self);
}

bool snug_polygon_check(snug_allocator *allocator, const snug_polygon *polygon,
                        snug_polygon_fault *fault) {
  *fault = (snug_polygon_fault){.kind = SNUG_POLYGON_SOUND};
  snug_arena scratch = snug_arena_make(allocator);
  bool done = check_rings(&scratch, &(polygon_check){polygon, fault});
  snug_arena_release(&scratch);
  return done;
}
