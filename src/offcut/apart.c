/* The method of Gilbert, Johnson and Keerthi. The differences between a point of one piece and a
 * point of the other form a convex set, and the pieces are as far apart as that set is from the
 * origin. The search keeps a segment within the set, and moves it ever nearer to the origin. Each
 * step gives a distance that the pieces have at least, and one that they have at most. */
#include "offcut/apart.h"

#include "offcut/tuning.h"

static snug_vec difference_along(const snug_convex *one, const snug_convex *other,
                                 snug_vec direction) {
  return snug_sub(snug_convex_support(one, direction),
                  snug_convex_support(other, snug_times(direction, -1)));
}

static snug_vec nearest_to_origin(snug_vec from, snug_vec to) {
  snug_vec edge = snug_sub(to, from);
  double along = -snug_dot(from, edge), whole = snug_dot(edge, edge);
  if (along <= 0 || along >= whole) {
    return along <= 0 ? from : to;
  }
  /* Taking it along the normal keeps its direction exact, however near the origin the edge is. */
  snug_vec normal = {edge.y, -edge.x};
  return snug_times(normal, snug_dot(from, normal) / whole);
}

static bool holds_origin(snug_vec a, snug_vec b, snug_vec c) {
  double ab = snug_cross(a, b), bc = snug_cross(b, c), ca = snug_cross(c, a);
  return (ab > 0 && bc > 0 && ca > 0) || (ab < 0 && bc < 0 && ca < 0);
}

bool snug_offcut_are_apart(const snug_convex *one, const snug_convex *other, double needed,
                           double *work) {
  snug_vec from = difference_along(one, other, (snug_vec){1, 0}), to = from, nearest = from;
  for (int step = 0; step < OFFCUT_APART_STEPS; step++) {
    *work += OFFCUT_APART_WORK;
    double at_most = snug_length(nearest);
    if (at_most == 0 || at_most < needed) {
      return false;
    }
    snug_vec inward = snug_times(nearest, -1 / at_most);
    snug_vec next = difference_along(one, other, inward);
    if (-snug_dot(next, inward) >= needed) {
      return true;
    }
    if (holds_origin(from, to, next)) {
      return false;
    }
    snug_vec by_from = nearest_to_origin(from, next), by_to = nearest_to_origin(to, next);
    if (snug_dot(by_from, by_from) < snug_dot(by_to, by_to)) {
      nearest = by_from;
    } else {
      nearest = by_to;
      from = to;
    }
    to = next;
  }
  return false;
}
