/* A convex shape is known by its support points: those that lie furthest along each direction. The
 * distance between two hulls, and the furthest point of a piece, are each the best that any
 * direction gives. Both searches probe the four compass directions, and then split the arcs between
 * probes. The support points at the ends of an arc bound what any direction in it can give, so an
 * arc is dropped when it cannot beat `best`. That is always a value that some probe has reached, so
 * an answer is never too large. */
#include "geom/convex.h"

/* An arc is split at most this often, by when its ends are one direction to a double. */
enum { MAX_DEPTH = 60 };

static const snug_vec COMPASS[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};

typedef struct probe {
  snug_vec direction, support;
} probe;

snug_vec snug_convex_support(const snug_convex *piece, snug_vec direction) {
  if (piece->curved) {
    snug_vec own = snug_unrotate(direction, piece->turn), axes = piece->semi_axes;
    snug_vec stretched = {own.x * axes.x, own.y * axes.y};
    double length = snug_length(stretched);
    snug_vec point = {axes.x * (stretched.x / length), axes.y * (stretched.y / length)};
    return snug_add(piece->centre, snug_rotate(point, piece->turn));
  }
  snug_vec best = piece->corners[0];
  for (int i = 1; i < 4; i++) {
    if (snug_dot(snug_sub(piece->corners[i], best), direction) > 0) {
      best = piece->corners[i];
    }
  }
  return best;
}

snug_box snug_convex_box(const snug_convex *piece) {
  snug_box box = snug_box_empty();
  for (int i = 0; i < 4; i++) {
    box = snug_box_with(box,
                        piece->curved ? snug_convex_support(piece, COMPASS[i]) : piece->corners[i]);
  }
  return box;
}

static snug_vec hull_support(snug_hull hull, snug_vec direction) {
  snug_vec best = snug_convex_support(&hull.pieces[0], direction);
  for (size_t i = 1; i < hull.count; i++) {
    snug_vec point = snug_convex_support(&hull.pieces[i], direction);
    if (snug_dot(snug_sub(point, best), direction) > 0) {
      best = point;
    }
  }
  return best;
}

typedef struct distance_search {
  snug_hull one, other;
  double best, enough, precision;
} distance_search;

/* Probes the set of all differences between a point of one hull and a point of the other. If that
 * set ends short of the origin along `direction`, the hulls are at least so far apart. */
static probe probe_distance(distance_search *self, snug_vec direction) {
  snug_vec support = snug_sub(hull_support(self->one, direction),
                              hull_support(self->other, snug_times(direction, -1)));
  self->best = snug_max(self->best, -snug_dot(support, direction));
  return (probe){direction, support};
}

static void search_distance(distance_search *self, probe from, probe to, int depth) {
  if (self->best >= self->enough || depth == MAX_DEPTH) {
    return;
  }
  /* Inside the arc, the bound peaks square to the chord or straight away from one of its ends. */
  snug_vec chord = snug_sub(to.support, from.support);
  snug_vec peaks[] = {
      {chord.y, -chord.x}, snug_times(from.support, -1), snug_times(to.support, -1)};
  double bound = -INFINITY;
  snug_vec most_promising = from.direction;
  for (int i = 0; i < 3; i++) {
    if (snug_cross(from.direction, peaks[i]) > 0 && snug_cross(peaks[i], to.direction) > 0) {
      snug_vec direction = snug_times(peaks[i], 1 / snug_length(peaks[i]));
      double apart = -snug_max(snug_dot(from.support, direction), snug_dot(to.support, direction));
      if (apart > bound) {
        bound = apart;
        most_promising = direction;
      }
    }
  }
  if (bound > self->best + self->precision) {
    probe middle = probe_distance(self, most_promising);
    search_distance(self, from, middle, depth + 1);
    search_distance(self, middle, to, depth + 1);
  }
}

double snug_hull_distance(snug_hull one, snug_hull other, double enough, double precision) {
  distance_search self = {one, other, -INFINITY, enough, precision};
  probe probes[4];
  for (int i = 0; i < 4; i++) {
    probes[i] = probe_distance(&self, COMPASS[i]);
  }
  for (int i = 0; i < 4; i++) {
    search_distance(&self, probes[i], probes[(i + 1) % 4], 0);
  }
  return self.best;
}

typedef struct furthest_search {
  const snug_convex *piece;
  snug_vec origin;
  double best, precision;
} furthest_search;

static probe probe_furthest(furthest_search *self, snug_vec direction) {
  snug_vec support = snug_sub(snug_convex_support(self->piece, direction), self->origin);
  self->best = snug_max(self->best, snug_length(support));
  return (probe){direction, support};
}

static void search_furthest(furthest_search *self, probe from, probe to, int depth) {
  /* The outline between two support points stays inside the corner that their tangents make. */
  double slant = snug_cross(from.direction, to.direction);
  if (slant <= 0 || depth == MAX_DEPTH) {
    return;
  }
  double to_corner = snug_dot(snug_sub(to.support, from.support), to.direction) / slant;
  snug_vec tangent = {-from.direction.y, from.direction.x};
  if (snug_length(snug_add(from.support, snug_times(tangent, to_corner))) >
      self->best + self->precision) {
    snug_vec sum = snug_add(from.direction, to.direction);
    probe middle = probe_furthest(self, snug_times(sum, 1 / snug_length(sum)));
    search_furthest(self, from, middle, depth + 1);
    search_furthest(self, middle, to, depth + 1);
  }
}

double snug_convex_furthest(const snug_convex *piece, snug_vec point, double precision) {
  furthest_search self = {piece, point, 0, precision};
  if (!piece->curved) {
    for (int i = 0; i < 4; i++) {
      self.best = snug_max(self.best, snug_length(snug_sub(piece->corners[i], point)));
    }
    return self.best;
  }
  if (piece->semi_axes.x == piece->semi_axes.y) {
    return snug_length(snug_sub(piece->centre, point)) + piece->semi_axes.x;
  }
  probe probes[4];
  for (int i = 0; i < 4; i++) {
    probes[i] = probe_furthest(&self, COMPASS[i]);
  }
  for (int i = 0; i < 4; i++) {
    search_furthest(&self, probes[i], probes[(i + 1) % 4], 0);
  }
  return self.best;
}
