/* Two convex pieces are apart if all of one lies far enough beyond an edge of the other. That
 * squares off the gap at corners, which errs on the safe side. Circles are measured exactly, and so
 * are upright rectangles. */
#include "anneal/parting.h"

#include "anneal/tuning.h"
#include "geom/tolerance.h"

/* How far apart two things are, and the direction in which the first would leave the second. */
typedef struct clearance {
  double distance;
  snug_vec away;
} clearance;

static clearance wider(clearance one, clearance other) {
  return other.distance > one.distance ? other : one;
}

static clearance reversed(clearance self) {
  return (clearance){self.distance, snug_times(self.away, -1)};
}

static clearance from_point(snug_vec point, snug_vec other) {
  snug_vec offset = snug_sub(point, other);
  double length = snug_length(offset);
  return (clearance){length, length > 0 ? snug_times(offset, 1 / length) : (snug_vec){1, 0}};
}

/* The room from `low` up to `high`, or `needed` if it misses that only by rounding. */
static double room_between(double low, double high, double needed) {
  double rounding = 2 * SNUG_REPRESENTATION * snug_max(fabs(low), fabs(high));
  return high - low + rounding >= needed ? needed : high - low;
}

static clearance of_boxes(snug_box one, snug_box other, double needed) {
  clearance right = {room_between(other.max.x, one.min.x, needed), {1, 0}};
  clearance left = {room_between(one.max.x, other.min.x, needed), {-1, 0}};
  clearance above = {room_between(other.max.y, one.min.y, needed), {0, 1}};
  clearance below = {room_between(one.max.y, other.min.y, needed), {0, -1}};
  return wider(wider(right, left), wider(above, below));
}

static clearance of_circles(const snug_anneal_body *one, const snug_anneal_body *other,
                            const snug_anneal_parting *parting) {
  const snug_shape *a = one->outline->shape, *b = other->outline->shape;
  const snug_shape *outer = a->radius > b->radius ? a : b, *inner = outer == a ? b : a;
  clearance centres = from_point(one->pose.shift, other->pose.shift);
  clearance outside = {centres.distance - a->radius - b->radius, centres.away};
  double play = outer->inner_radius - inner->radius;
  if (!parting->may_nest || a->radius == b->radius || play < parting->distance - parting->touch) {
    return outside;
  }
  return wider(outside, reversed((clearance){play - centres.distance, centres.away}));
}

/* If the point lies `enough` beyond an edge, that edge's clearance stands for the true one. */
static clearance of_point(snug_vec point, const snug_anneal_piece *piece, double enough) {
  clearance widest = {-INFINITY, {1, 0}};
  for (const snug_anneal_edge *edge = piece->edges; edge < piece->edges + piece->count; edge++) {
    widest = wider(widest, (clearance){snug_dot(edge->normal, point) - edge->reach, edge->normal});
  }
  if (widest.distance <= 0 || widest.distance >= enough) {
    return widest;
  }
  /* Only the nearest corner can be nearer than the edges, if the whole piece lies behind it. */
  snug_vec nearest = piece->edges[0].corner;
  double least = INFINITY;
  for (int i = 0; i < piece->count; i++) {
    snug_vec offset = snug_sub(point, piece->edges[i].corner);
    if (snug_dot(offset, offset) < least) {
      least = snug_dot(offset, offset);
      nearest = piece->edges[i].corner;
    }
  }
  clearance corner = from_point(point, nearest);
  for (int i = 0; i < piece->count; i++) {
    snug_vec offset = snug_sub(point, piece->edges[i].corner);
    corner.distance = snug_min(corner.distance, snug_dot(offset, corner.away));
  }
  return wider(widest, corner);
}

static bool lies_far(snug_vec point, const snug_anneal_piece *piece, double enough) {
  snug_vec offset = snug_sub(point, piece->centre);
  return snug_dot(offset, offset) >= (piece->radius + enough) * (piece->radius + enough);
}

static clearance of_circle(const snug_anneal_body *circle, const snug_anneal_body *other,
                           snug_anneal_parting *parting) {
  snug_vec centre =
      snug_unrotate(snug_sub(circle->pose.shift, other->pose.shift), other->pose.turn);
  double radius = circle->outline->shape->radius, enough = radius + parting->distance;
  clearance least = {INFINITY, {1, 0}};
  for (int i = 0; i < other->outline->count; i++) {
    const snug_anneal_piece *piece = &other->outline->pieces[i];
    parting->work += ANNEAL_VISIT_WORK;
    if (!lies_far(centre, piece, enough)) {
      clearance found = of_point(centre, piece, enough);
      least = found.distance < least.distance ? found : least;
      parting->work += 2 * ANNEAL_CORNER_WORK * piece->count;
    }
  }
  return (clearance){least.distance - radius, snug_rotate(least.away, other->pose.turn)};
}

/* How far `piece`, at `pose` in the frame of `base`, lies beyond an edge of `base`. It returns at
 * the first edge that gives `enough`. */
static clearance beyond_edges(const snug_anneal_piece *piece, snug_pose pose,
                              const snug_anneal_piece *base, double enough, double *work) {
  clearance widest = {-INFINITY, {1, 0}};
  for (int i = 0; i < base->count && widest.distance < enough; i++) {
    const snug_anneal_edge *edge = &base->edges[i];
    snug_vec normal = snug_unrotate(edge->normal, pose.turn);
    double offset = snug_dot(edge->normal, pose.shift) - edge->reach, least = INFINITY;
    *work += ANNEAL_CORNER_WORK;
    /* The piece's middle lies beyond its nearest corner, which rules out most edges. */
    if (snug_dot(normal, piece->centre) + offset <= widest.distance) {
      continue;
    }
    for (int j = 0; j < piece->count; j++) {
      least = snug_min(least, snug_dot(normal, piece->edges[j].corner));
    }
    *work += ANNEAL_CORNER_WORK * piece->count;
    widest = wider(widest, (clearance){least + offset, edge->normal});
  }
  return widest;
}

static snug_pose seen_from(snug_pose frame, snug_pose pose) {
  return (snug_pose){snug_unrotate(pose.turn, frame.turn),
                     snug_unrotate(snug_sub(pose.shift, frame.shift), frame.turn)};
}

static clearance of_pieces(const snug_anneal_body *one, const snug_anneal_body *other,
                           snug_anneal_parting *parting) {
  snug_pose one_pose = seen_from(other->pose, one->pose);
  snug_pose other_pose = seen_from(one->pose, other->pose);
  clearance least = {parting->distance - parting->touch, {1, 0}};
  for (int i = 0; i < one->outline->count; i++) {
    const snug_anneal_piece *a = &one->outline->pieces[i];
    snug_vec centre = snug_apply(one_pose, a->centre);
    parting->work += ANNEAL_CORNER_WORK * other->outline->count;
    for (int j = 0; j < other->outline->count; j++) {
      const snug_anneal_piece *b = &other->outline->pieces[j];
      if (lies_far(centre, b, a->radius + parting->distance)) {
        continue;
      }
      clearance first = beyond_edges(a, one_pose, b, least.distance, &parting->work);
      if (first.distance >= least.distance) {
        continue;
      }
      clearance second = beyond_edges(b, other_pose, a, least.distance, &parting->work);
      if (second.distance < least.distance) {
        first.away = snug_rotate(first.away, other->pose.turn);
        second.away = snug_rotate(second.away, one->pose.turn);
        least = wider(first, reversed(second));
      }
    }
  }
  return least;
}

bool snug_anneal_too_near(const snug_anneal_body *one, const snug_anneal_body *other,
                          snug_anneal_parting *parting) {
  bool are_boxes = one->is_box && other->is_box;
  double enough = parting->distance - (are_boxes ? 0 : parting->touch);
  clearance found = of_boxes(one->box, other->box, parting->distance);
  parting->work += ANNEAL_PAIR_WORK;
  if (!are_boxes && found.distance < enough) {
    bool one_is_circle = one->outline->count == 0, other_is_circle = other->outline->count == 0;
    clearance outlines;
    if (one_is_circle && other_is_circle) {
      outlines = of_circles(one, other, parting);
    } else if (one_is_circle || other_is_circle) {
      outlines =
          one_is_circle ? of_circle(one, other, parting) : reversed(of_circle(other, one, parting));
    } else {
      outlines = of_pieces(one, other, parting);
    }
    found = wider(found, outlines);
  }
  if (found.distance >= enough) {
    return false;
  }
  parting->push = snug_times(found.away, parting->distance - found.distance);
  return true;
}

snug_vec snug_anneal_furthest(const snug_anneal_body *body, snug_vec point, double *work) {
  const snug_anneal_outline *outline = body->outline;
  if (outline->count == 0) {
    clearance centres = from_point(body->pose.shift, point);
    return snug_times(centres.away, centres.distance + outline->shape->radius);
  }
  snug_vec own = snug_unrotate(snug_sub(point, body->pose.shift), body->pose.turn);
  snug_vec furthest = {0, 0};
  for (int i = 0; i < outline->count; i++) {
    const snug_anneal_piece *piece = &outline->pieces[i];
    for (int j = 0; j < piece->count; j++) {
      snug_vec offset = snug_sub(piece->edges[j].corner, own);
      furthest = snug_dot(offset, offset) > snug_dot(furthest, furthest) ? offset : furthest;
    }
    *work += ANNEAL_CORNER_WORK * piece->count;
  }
  return snug_rotate(furthest, body->pose.turn);
}
