#include "geom/ring.h"

#include "base/sort.h"
#include "geom/tolerance.h"

#include <string.h>

/* Up to this many points are sorted by insertion. */
enum { FEW_POINTS = 48 };

double snug_ring_area(snug_ring ring) {
  double twice = 0;
  for (int i = 1; i + 1 < ring.count; i++) {
    twice += snug_cross(snug_sub(ring.corners[i], ring.corners[0]),
                        snug_sub(ring.corners[i + 1], ring.corners[0]));
  }
  return twice / 2;
}

double snug_ring_perimeter(snug_ring ring) {
  double length = 0;
  for (int i = 0; i < ring.count; i++) {
    length += snug_length(snug_ring_edge(ring, i));
  }
  return length;
}

snug_box snug_ring_box(snug_ring ring) {
  snug_box box = snug_box_empty();
  for (int i = 0; i < ring.count; i++) {
    box = snug_box_with(box, ring.corners[i]);
  }
  return box;
}

static bool comes_before(snug_vec one, snug_vec other) {
  return one.x < other.x || (one.x == other.x && one.y < other.y);
}

static void sort_by_insertion(snug_vec *points, size_t count) {
  for (size_t i = 1; i < count; i++) {
    snug_vec point = points[i];
    size_t at = i;
    for (; at > 0 && comes_before(point, points[at - 1]); at--) {
      points[at] = points[at - 1];
    }
    points[at] = point;
  }
}

bool snug_sort_points(snug_allocator *allocator, snug_vec *points, size_t count) {
  if (count <= FEW_POINTS) {
    sort_by_insertion(points, count);
    return true;
  }
  snug_arena scratch = snug_arena_make(allocator);
  snug_keyed *order = SNUG_NEW(&scratch, snug_keyed, count);
  snug_vec *given = SNUG_NEW(&scratch, snug_vec, count);
  bool done = order && given;
  /* The sort is stable, so sorting by y and then by x leaves the ties in x ordered by y. */
  for (size_t i = 0; done && i < count; i++) {
    order[i] = (snug_keyed){snug_key_of_double(points[i].y), (uint32_t)i};
  }
  done = done && snug_sort_keyed(allocator, order, count);
  for (size_t i = 0; done && i < count; i++) {
    order[i].key = snug_key_of_double(points[order[i].index].x);
  }
  done = done && snug_sort_keyed(allocator, order, count);
  if (done) {
    memcpy(given, points, count * sizeof *given);
    for (size_t i = 0; i < count; i++) {
      points[i] = given[order[i].index];
    }
  }
  snug_arena_release(&scratch);
  return done;
}

/* Whether `b` is a corner by rounding alone. */
static bool is_straight(snug_vec a, snug_vec b, snug_vec c) {
  snug_vec chord = snug_sub(c, a), lead = snug_sub(b, a);
  double length = snug_dot(chord, chord), along = snug_dot(lead, chord),
         slack = SNUG_STRAIGHT * length;
  return snug_cross(lead, chord) <= slack && along >= -slack && along <= length + slack;
}

/* Andrew's monotone chain: the first pass builds the lower side, and the second the upper. Its test
 * is strict, since a forgiving one can drop the far end of a nearly upright edge; straight corners
 * go afterwards. */
snug_ring snug_ring_of_sorted(const snug_vec *points, size_t count, snug_vec *room) {
  int size = 0;
  for (int pass = 0; count > 0 && pass < 2; pass++) {
    int start = size;
    for (size_t i = 0; i < count; i++) {
      snug_vec point = points[pass == 0 ? i : count - 1 - i];
      while (size >= start + 2 && snug_cross(snug_sub(room[size - 1], room[size - 2]),
                                             snug_sub(point, room[size - 1])) <= 0) {
        size--;
      }
      room[size++] = point;
    }
    size--; /* Each side ends with the point that the other starts with. */
  }
  int kept = 0;
  for (int i = 0; i < size; i++) {
    snug_vec before = room[kept > 0 ? kept - 1 : size - 1], after = room[(i + 1) % size];
    int corners_left = kept + size - i;
    if (corners_left <= 3 || !is_straight(before, room[i], after)) {
      room[kept++] = room[i];
    }
  }
  return (snug_ring){room, kept};
}

snug_ring snug_ring_around(snug_arena *arena, snug_vec *points, size_t count) {
  snug_arena scratch = snug_arena_make(arena->allocator);
  snug_vec *room = SNUG_NEW(&scratch, snug_vec, 2 * count);
  snug_ring ring = {NULL, 0};
  if (room && snug_sort_points(arena->allocator, points, count)) {
    ring = snug_ring_of_sorted(points, count, room);
    ring.corners = SNUG_NEW(arena, snug_vec, (size_t)ring.count);
  }
  if (ring.corners) {
    memcpy(ring.corners, room, (size_t)ring.count * sizeof *room);
  }
  snug_arena_release(&scratch);
  return ring.corners ? ring : (snug_ring){NULL, 0};
}
