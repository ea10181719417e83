/* A zone is built from its normals: those of both pieces, and more round the corners if there is a
 * distance to keep. Each side then stands as far out as the pieces reach along its normal, so an
 * inexact normal can only make a zone larger than it need be. */
#include "lattice/zones.h"

#include "geom/tolerance.h"
#include "lattice/tuning.h"

typedef struct bearing {
  double angle;
  snug_vec normal;
} bearing;

static snug_vec furthest_corner(snug_ring ring, snug_vec direction) {
  snug_vec best = ring.corners[0];
  for (int i = 1; i < ring.count; i++) {
    if (snug_dot(ring.corners[i], direction) > snug_dot(best, direction)) {
      best = ring.corners[i];
    }
  }
  return best;
}

static snug_vec furthest_difference(snug_ring fixed, snug_ring moving, snug_vec direction) {
  return snug_sub(furthest_corner(fixed, direction),
                  furthest_corner(moving, snug_times(direction, -1)));
}

/* Inserts a ring's outward normals, times `sign`, in order of angle. Returns the new count. */
static int insert_normals(bearing *bearings, int count, snug_ring ring, double sign) {
  for (int i = 0; i < ring.count; i++) {
    snug_vec edge = snug_ring_edge(ring, i);
    double length = snug_length(edge);
    if (length == 0) {
      continue;
    }
    snug_vec normal = {sign * edge.y / length, -sign * edge.x / length};
    double angle = snug_atan2(normal.y, normal.x);
    int place = count++;
    for (; place > 0 && bearings[place - 1].angle > angle; place--) {
      bearings[place] = bearings[place - 1];
    }
    bearings[place] = (bearing){angle, normal};
  }
  return count;
}

static void write_normals(const bearing *bearings, int count, double bevel,
                          snug_lattice_zone *zone) {
  for (int i = 0; i < count; i++) {
    double next = i + 1 < count ? bearings[i + 1].angle : bearings[0].angle + 2 * SNUG_PI;
    double turn = next - bearings[i].angle;
    if (turn < SNUG_LATTICE_PARALLEL) {
      continue;
    }
    zone->sides[zone->count++].normal = bearings[i].normal;
    int steps = (int)ceil(turn / bevel);
    for (int step = 1; step < steps; step++) {
      zone->sides[zone->count++].normal = snug_direction(bearings[i].angle + turn * step / steps);
    }
  }
}

static void place_sides(snug_ring fixed, snug_ring moving, double radius, snug_lattice_zone *zone) {
  zone->box = snug_box_empty();
  for (int i = 0; i < zone->count; i++) {
    snug_lattice_side *side = &zone->sides[i];
    snug_vec before = zone->sides[(i + zone->count - 1) % zone->count].normal;
    snug_vec between = snug_add(before, side->normal);
    double mitre = radius > 0 ? radius / (1 + snug_dot(before, side->normal)) : 0;
    side->offset =
        snug_dot(furthest_difference(fixed, moving, side->normal), side->normal) + radius;
    side->corner =
        snug_add(furthest_difference(fixed, moving, between), snug_times(between, mitre));
    zone->box = snug_box_with(zone->box, side->corner);
  }
}

static bool make_zone(snug_arena *arena, snug_ring fixed, snug_ring moving, double radius,
                      snug_lattice_zone *zone) {
  *zone = (snug_lattice_zone){0};
  if (fixed.count == 1 && moving.count == 1) {
    snug_vec centre = snug_sub(fixed.corners[0], moving.corners[0]);
    zone->box = snug_box_grown((snug_box){centre, centre}, radius);
    return true;
  }
  double bevel = fixed.count == 1 || moving.count == 1 ? LATTICE_CIRCLE_BEVEL : LATTICE_GAP_BEVEL;
  bevel = radius > 0 ? bevel : SNUG_PI;
  size_t edges = (size_t)fixed.count + (size_t)moving.count;
  snug_arena scratch = snug_arena_make(arena->allocator);
  bearing *bearings = SNUG_NEW(&scratch, bearing, edges);
  zone->sides = SNUG_NEW(arena, snug_lattice_side, edges + (size_t)ceil(2 * SNUG_PI / bevel));
  bool done = bearings && zone->sides;
  if (done) {
    int count = insert_normals(bearings, insert_normals(bearings, 0, fixed, 1), moving, -1);
    write_normals(bearings, count, bevel, zone);
    place_sides(fixed, moving, radius, zone);
  }
  snug_arena_release(&scratch);
  return done;
}

bool snug_lattice_add_zones(snug_arena *arena, snug_lattice_outline fixed,
                            snug_lattice_outline moving, double distance, snug_lattice_nofit *nofit,
                            double *work) {
  double radius = fixed.radius + moving.radius + distance;
  for (int i = 0; i < fixed.count; i++) {
    for (int j = 0; j < moving.count; j++) {
      snug_lattice_zone *zone = &nofit->zones[nofit->count++];
      if (!make_zone(arena, fixed.rings[i], moving.rings[j], radius, zone)) {
        return false;
      }
      int corners = fixed.rings[i].count + moving.rings[j].count;
      *work += zone->count * (LATTICE_WORK_A_NORMAL + 2.0 * LATTICE_WORK_A_SIDE * corners);
    }
  }
  return true;
}

snug_lattice_span snug_lattice_cross_disc(snug_lattice_line line, snug_vec centre, double radius) {
  snug_vec to_centre = snug_sub(centre, line.from);
  double length = snug_length(line.step), aside = fabs(snug_cross(line.step, to_centre)) / length;
  if (!(aside <= radius)) {
    return (snug_lattice_span){INFINITY, -INFINITY};
  }
  double middle = snug_dot(line.step, to_centre) / length;
  double half = sqrt((radius - aside) * (radius + aside));
  return (snug_lattice_span){(middle - half) / length, (middle + half) / length};
}

static snug_vec centre_of(const snug_lattice_zone *zone) {
  return snug_times(snug_add(zone->box.min, zone->box.max), 0.5);
}

static double radius_of(const snug_lattice_zone *zone) {
  return snug_box_size(zone->box).x / 2;
}

snug_lattice_span snug_lattice_cross_zone(snug_lattice_line line, const snug_lattice_zone *zone,
                                          double depth) {
  if (zone->count == 0) {
    return snug_lattice_cross_disc(line, centre_of(zone), radius_of(zone) - depth);
  }
  snug_lattice_span span = {-INFINITY, INFINITY};
  for (int i = 0; i < zone->count && span.low <= span.high; i++) {
    const snug_lattice_side *side = &zone->sides[i];
    double inside = side->offset - depth - snug_dot(side->normal, line.from);
    double rate = snug_dot(side->normal, line.step);
    if (rate > 0) {
      span.high = snug_min(span.high, inside / rate);
    } else if (rate < 0) {
      span.low = snug_max(span.low, inside / rate);
    } else if (inside <= 0) {
      return (snug_lattice_span){INFINITY, -INFINITY};
    }
  }
  return span;
}

void snug_lattice_clear(snug_lattice_field *self) {
  self->count = self->last_hit = 0;
  self->overflowed = false;
}

void snug_lattice_block(snug_lattice_field *self, const snug_lattice_zone *zone, snug_vec shift) {
  self->work += LATTICE_WORK_A_BLOCKER;
  if (self->count == LATTICE_MOST_BLOCKERS) {
    self->overflowed = true;
    return;
  }
  self->blockers[self->count++] =
      (snug_lattice_blocker){snug_box_moved(zone->box, shift), shift, zone};
}

static bool holds(snug_lattice_field *self, const snug_lattice_zone *zone, snug_vec point) {
  if (zone->count == 0) {
    self->work += LATTICE_WORK_A_DISC;
    return snug_length(snug_sub(point, centre_of(zone))) < radius_of(zone) - self->touch;
  }
  int passed = 0;
  while (passed < zone->count &&
         snug_dot(zone->sides[passed].normal, point) < zone->sides[passed].offset - self->touch) {
    passed++;
  }
  self->work += LATTICE_WORK_A_BLOCKER + LATTICE_WORK_A_SIDE * passed;
  return passed == zone->count;
}

/* The search begins at the last hit, since successive points tend to lie near each other. */
static const snug_lattice_blocker *blocker_at(snug_lattice_field *self, snug_vec point) {
  int index = self->last_hit;
  for (int tried = 0; tried < self->count; tried++) {
    const snug_lattice_blocker *blocker = &self->blockers[index];
    if (snug_box_overlap(blocker->box, (snug_box){point, point}) > 0 &&
        holds(self, blocker->zone, snug_sub(point, blocker->shift))) {
      self->last_hit = index;
      self->work += LATTICE_WORK_A_BOX * tried;
      return blocker;
    }
    index = index + 1 < self->count ? index + 1 : 0;
  }
  self->work += LATTICE_WORK_A_BOX * self->count;
  return NULL;
}

double snug_lattice_slide(snug_lattice_field *self, snug_lattice_line line,
                          snug_lattice_span span) {
  double t = span.low;
  self->work += LATTICE_WORK_A_SLIDE;
  while (t <= span.high && !self->overflowed) {
    const snug_lattice_blocker *blocker = blocker_at(self, snug_lattice_along(line, t));
    if (!blocker) {
      return t;
    }
    snug_lattice_line moved = {snug_sub(line.from, blocker->shift), line.step};
    double exit = snug_lattice_cross_zone(moved, blocker->zone, 0).high;
    self->work += LATTICE_WORK_A_SLIDE + LATTICE_WORK_A_SIDE * blocker->zone->count;
    if (!(exit > t) || isinf(exit)) {
      break;
    }
    t = exit;
  }
  return INFINITY;
}

bool snug_lattice_is_free(snug_lattice_field *self, snug_vec point) {
  return !self->overflowed && !blocker_at(self, point);
}
