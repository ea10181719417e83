/* Finds the least circle round a layout, and moves the layout so that this circle has its centre at
 * (radius, radius). The circle is that of a few outermost points, to which the furthest point of
 * any copy is added until none lies outside. */
#include "geom/disc.h"

#include "geom/tolerance.h"

enum {
  MOST_PASSES = 60,     /* over the layout, in one search for a radius or a centre */
  MANY_COPIES = 100000, /* so many get fewer passes for a centre, which barely matters to them */
  FEW_PASSES = 3,
  RIM_STEPS = 24, /* to follow an ellipse outward from one of its ends */
};

typedef struct circle {
  snug_vec centre;
  double radius;
} circle;

/* The piece of a layout that reaches furthest from a point. */
typedef struct outermost {
  snug_convex piece;
  double distance, pieces_seen;
} outermost;

static outermost find_outermost(const snug_instance *instance, snug_layout layout, snug_vec from) {
  outermost found = {.distance = 0};
  double precision = SNUG_PRECISION * snug_length(from);
  for (size_t i = 0; i < layout.count; i++) {
    const snug_shape *shape = &snug_placed_item(instance, layout, i)->shape;
    snug_pose pose =
        snug_shape_pose(shape, layout.placements[i].position, layout.placements[i].angle);
    for (int index = 0; index < snug_shape_piece_count(shape); index++) {
      snug_convex piece = snug_shape_piece(shape, pose, index);
      found.pieces_seen++;
      double distance = INFINITY;
      if (piece.curved) {
        distance = snug_length(snug_sub(piece.centre, from)) +
                   snug_max(piece.semi_axes.x, piece.semi_axes.y);
      }
      if (shape->kind != SNUG_CIRCLE && distance > found.distance) {
        distance = snug_convex_furthest(&piece, from, precision);
      }
      if (distance > found.distance) {
        found.piece = piece;
        found.distance = distance;
      }
    }
  }
  return found;
}

double snug_radius_used(const snug_instance *instance, snug_layout layout, double radius) {
  snug_vec centre = {radius, radius};
  return find_outermost(instance, layout, centre).distance + instance->margin;
}

static double excess_at(const snug_instance *instance, snug_layout layout, double radius) {
  return snug_radius_used(instance, layout, radius) - radius;
}

/* The excess is a convex function of the radius, so secants from below never pass its first zero.
 */
double snug_least_radius(const snug_instance *instance, snug_layout layout) {
  if (layout.count == 0) {
    return 0;
  }
  double last = 0, last_excess = excess_at(instance, layout, 0);
  double radius = last_excess / (1 + sqrt(2)); /* the excess falls no faster than this */
  for (int pass = 0; pass < MOST_PASSES; pass++) {
    double excess = excess_at(instance, layout, radius);
    if (excess >= last_excess) {
      return last > 0 ? last : radius;
    }
    if (excess <= SNUG_CONTACT * radius) {
      break;
    }
    double next = radius + excess * (radius - last) / (last_excess - excess);
    last = radius;
    last_excess = excess;
    radius = next;
  }
  return radius;
}

static snug_vec furthest_point(const snug_convex *piece, snug_vec from) {
  snug_vec best = from;
  for (int i = 0; i < 4; i++) {
    snug_vec point = piece->corners[i];
    if (piece->curved) {
      point = snug_convex_support(piece, snug_rotate(piece->turn, snug_turn(90.0 * i)));
      for (int step = 0; step < RIM_STEPS && snug_length(snug_sub(point, from)) > 0; step++) {
        point = snug_convex_support(piece, snug_sub(point, from));
      }
    }
    best = snug_length(snug_sub(point, from)) > snug_length(snug_sub(best, from)) ? point : best;
  }
  return best;
}

static bool holds(circle disc, snug_vec point) {
  return snug_length(snug_sub(point, disc.centre)) <= disc.radius * (1 + SNUG_PRECISION);
}

static circle through_two(snug_vec a, snug_vec b) {
  return (circle){snug_times(snug_add(a, b), 0.5), snug_length(snug_sub(a, b)) / 2};
}

static circle through_three(snug_vec a, snug_vec b, snug_vec c) {
  snug_vec u = snug_sub(b, a), v = snug_sub(c, a);
  double uu = snug_dot(u, u), vv = snug_dot(v, v), twice_cross = 2 * snug_cross(u, v);
  snug_vec offset = {(v.y * uu - u.y * vv) / twice_cross, (u.x * vv - v.x * uu) / twice_cross};
  return (circle){snug_add(a, offset), snug_length(offset)};
}

/* The least circle that holds some points and passes through one more. */
static circle least_circle(const snug_vec *points, int count, snug_vec on_rim) {
  circle disc = {on_rim, 0};
  for (int i = 0; i < count; i++) {
    if (holds(disc, points[i])) {
      continue;
    }
    disc = through_two(on_rim, points[i]);
    for (int j = 0; j < i; j++) {
      disc = holds(disc, points[j]) ? disc : through_three(on_rim, points[i], points[j]);
    }
  }
  return disc;
}

static void move_copies(snug_layout *layout, snug_vec from, double radius) {
  snug_vec by = {radius - from.x, radius - from.y};
  for (size_t i = 0; i < layout->count; i++) {
    layout->placements[i].position = snug_add(layout->placements[i].position, by);
  }
  layout->size = (snug_vec){2 * radius, 2 * radius};
}

/* Each pass adds the point furthest from the centre to a short list, and takes the centre of the
 * least circle round that list. */
double snug_fit_disc(const snug_instance *instance, snug_layout *layout) {
  snug_vec points[MOST_PASSES];
  circle tried = {snug_times(layout->size, 0.5), 0}, best = {tried.centre, INFINITY};
  int passes = layout->count > MANY_COPIES ? FEW_PASSES : MOST_PASSES;
  double pieces_seen = 0;
  for (int pass = 0; pass < passes && layout->count > 0 && isfinite(tried.radius); pass++) {
    outermost found = find_outermost(instance, *layout, tried.centre);
    pieces_seen += found.pieces_seen;
    best = found.distance < best.radius ? (circle){tried.centre, found.distance} : best;
    points[pass] = furthest_point(&found.piece, tried.centre);
    if (holds(tried, points[pass])) {
      break;
    }
    tried = least_circle(points, pass, points[pass]);
  }
  move_copies(layout, best.centre, layout->count > 0 ? best.radius + instance->margin : 0);
  return pieces_seen;
}

void snug_resize_disc(snug_layout *layout, double radius) {
  move_copies(layout, snug_times(layout->size, 0.5), radius);
}

snug_instance snug_with_fixed_disc(const snug_instance *instance, double radius,
                                   snug_container *disc) {
  *disc = *instance->containers;
  disc->radius = radius;
  disc->area = SNUG_PI * radius * radius;
  disc->box.max = disc->limit = (snug_vec){2 * radius, 2 * radius};
  snug_instance fixed = *instance;
  fixed.containers = disc;
  return fixed;
}
