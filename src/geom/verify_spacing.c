/* Checks that the copies in one bin keep the margin from the walls, and the gap from the obstacles
 * and from each other.
 *
 * The shapes in the bin are numbered: first the copies, then the obstacles, and last the outside of
 * a polygonal container, which counts as one more obstacle. Each convex piece becomes an entry in a
 * tree of boxes, with its shape's number as the `owner`. Only entries whose boxes lie near each
 * other are measured. Upright rectangles are forgiven nothing but rounding, and other shapes
 * SNUG_CONTACT. */
#include "geom/verify_spacing.h"

#include "geom/distance.h"
#include "geom/pairs.h"
#include "geom/tolerance.h"

/* An entry's `part` is the index of a piece, or one of these. */
enum {
  UPRIGHT_RECT = -1, /* a rectangle at a quarter turn, which its entry's box describes exactly */
  ALL_PIECES = -2,   /* the whole of a shape that has a tree of its own */
};

/* Copies that lie in one heap have too many pairs to visit, so the search for faulty copies gives
 * up after so many pairs of them for each entry. */
enum { MOST_FAULTY_PAIRS = 1000 };

typedef struct bin_check {
  const snug_claim *claim;
  const snug_container *container;
  snug_bin_contents contents;
  int32_t first_obstacle, outside; /* the numbers of these shapes */
  snug_box walls;
  double rect_slack, slack; /* how much too near upright rectangles, and other shapes, may come */
  double precision;
  snug_pose *poses; /* one for each shape; left unset for upright rectangles */
  snug_entry *entries;
  size_t entry_count, faulty_pairs;
  snug_violation *violation;
} bin_check;

static const snug_shape *shape_of(const bin_check *self, int32_t owner) {
  if (owner < self->first_obstacle) {
    size_t placement = (size_t)snug_placement_in_bin(self->contents, owner);
    return &snug_placed_item(self->claim->instance, self->claim->layout, placement)->shape;
  }
  if (owner < self->outside) {
    return &self->container->obstacles[owner - self->first_obstacle].shape;
  }
  return &self->container->outside;
}

static snug_piece_group pieces_of(const bin_check *self, const snug_entry *entry) {
  if (entry->part == UPRIGHT_RECT) {
    return (snug_piece_group){.cover = snug_convex_of_box(entry->box)};
  }
  const snug_shape *shape = shape_of(self, entry->owner);
  snug_pose pose = self->poses[entry->owner];
  if (entry->part == ALL_PIECES) {
    return snug_all_pieces(shape, pose);
  }
  return (snug_piece_group){.cover = snug_shape_piece(shape, pose, entry->part)};
}

/* The room from `low` up to `high`. Room that misses `needed` only by rounding counts as enough. */
static double room(double low, double high, double needed) {
  double between = high - low;
  double rounding = SNUG_ROUNDING * snug_max(fabs(low), fabs(high));
  return between < needed && between + rounding >= needed ? needed : between;
}

static double rect_distance(snug_box a, snug_box b, double gap) {
  double x = snug_max(room(a.max.x, b.min.x, gap), room(b.max.x, a.min.x, gap));
  double y = snug_max(room(a.max.y, b.min.y, gap), room(b.max.y, a.min.y, gap));
  if (x <= 0 || y <= 0) {
    return snug_max(x, y);
  }
  /* The rectangles lie diagonally apart, so two corners are nearest. */
  double furthest = snug_max(snug_max(a.max.x, b.max.x), snug_max(a.max.y, b.max.y));
  return snug_length((snug_vec){x, y}) + SNUG_ROUNDING * furthest;
}

/* Where circles may nest, a copy may also lie in the hole of a larger copy. */
static double circle_distance(const bin_check *self, int32_t copy, int32_t other) {
  const snug_shape *a = shape_of(self, copy), *b = shape_of(self, other);
  double centres = snug_length(snug_sub(self->poses[copy].shift, self->poses[other].shift));
  double outside = centres - a->radius - b->radius;
  if (!self->claim->instance->nesting || other >= self->first_obstacle || a->radius == b->radius) {
    return outside;
  }
  double inside = a->radius > b->radius ? a->inner_radius - centres - b->radius
                                        : b->inner_radius - centres - a->radius;
  return snug_max(outside, inside);
}

static snug_violation too_near(const bin_check *self, int32_t copy, int32_t other,
                               double distance) {
  snug_violation violation = {SNUG_NEAR_WALL, snug_placement_in_bin(self->contents, copy),
                              .distance = distance};
  if (other < self->first_obstacle) {
    violation.kind = SNUG_NEAR_ITEM;
    violation.other = snug_placement_in_bin(self->contents, other);
  } else if (other != self->outside) {
    violation.kind = SNUG_NEAR_OBSTACLE;
    violation.other = other - self->first_obstacle;
  }
  return violation;
}

static bool is_faulty(const bin_check *self, int32_t owner) {
  return self->claim->standings && owner < self->first_obstacle &&
         self->claim->standings[snug_placement_in_bin(self->contents, owner)] == SNUG_FAULTY;
}

/* Notes that a copy is too near a later shape, and returns whether the check goes on. */
static bool note_violation(bin_check *self, int32_t copy, int32_t other, double distance) {
  snug_violation violation = too_near(self, copy, other, distance);
  snug_standing *standings = self->claim->standings;
  if (!standings) {
    *self->violation = violation;
    return false;
  }
  bool other_yields = violation.kind == SNUG_NEAR_ITEM &&
                      standings[violation.other] >= standings[violation.placement];
  standings[other_yields ? violation.other : violation.placement] = SNUG_FAULTY;
  return true;
}

static bool pair_is_clear(void *context, const snug_entry *one, const snug_entry *other) {
  bin_check *self = context;
  if (one->owner > other->owner) {
    return pair_is_clear(context, other, one);
  }
  /* The pieces of one shape may touch each other, and so may obstacles. */
  if (one->owner == other->owner || one->owner >= self->first_obstacle) {
    return true;
  }
  if (is_faulty(self, one->owner) || is_faulty(self, other->owner)) {
    if (++self->faulty_pairs > MOST_FAULTY_PAIRS * self->entry_count) {
      *self->violation = too_near(self, one->owner, other->owner, 0);
    }
    return self->violation->kind == SNUG_VALID;
  }
  const snug_instance *instance = self->claim->instance;
  double needed = other->owner == self->outside ? instance->margin : instance->gap;
  double slack = self->slack, distance;
  if (one->part == UPRIGHT_RECT && other->part == UPRIGHT_RECT) {
    distance = rect_distance(one->box, other->box, needed);
    slack = self->rect_slack;
  } else if (shape_of(self, one->owner)->kind == SNUG_CIRCLE &&
             shape_of(self, other->owner)->kind == SNUG_CIRCLE) {
    distance = circle_distance(self, one->owner, other->owner);
  } else {
    snug_piece_group a = pieces_of(self, one), b = pieces_of(self, other);
    distance = snug_piece_group_distance(&a, &b, needed - slack, self->precision);
  }
  if (distance >= needed - slack) {
    return true;
  }
  return note_violation(self, one->owner, other->owner, distance);
}

static double furthest_from(const bin_check *self, const snug_entry *entry, snug_vec point) {
  if (entry->part != ALL_PIECES) {
    snug_convex piece = pieces_of(self, entry).cover;
    return snug_convex_furthest(&piece, point, self->precision);
  }
  double furthest = 0;
  for (int i = 0; i < snug_shape_piece_count(shape_of(self, entry->owner)); i++) {
    snug_entry piece = {.owner = entry->owner, .part = i};
    furthest = snug_max(furthest, furthest_from(self, &piece, point));
  }
  return furthest;
}

/* Checks an entry against the container's box or disc. A polygon's edges are left to the pairs. */
static bool walls_are_clear(bin_check *self, const snug_entry *entry) {
  double margin = self->claim->instance->margin, radius = self->container->radius;
  snug_box box = entry->box, walls = self->walls;
  radius = self->claim->instance->goal == SNUG_DISC ? walls.max.x / 2 : radius;
  double distance = snug_min(
      snug_min(room(walls.min.x, box.min.x, margin), room(box.max.x, walls.max.x, margin)),
      snug_min(room(walls.min.y, box.min.y, margin), room(box.max.y, walls.max.y, margin)));
  if (radius > 0) {
    distance = radius - furthest_from(self, entry, (snug_vec){radius, radius});
  }
  bool rect_in_rect =
      entry->part == UPRIGHT_RECT && radius == 0 && !self->container->outside.region;
  if (distance >= margin - (rect_in_rect ? self->rect_slack : self->slack)) {
    return true;
  }
  return note_violation(self, entry->owner, self->outside, distance);
}

static bool has_tree(const snug_shape *shape) {
  const snug_region *region = snug_shape_piece_count(shape) > 1 ? shape->region : NULL;
  return region && region->tree.nodes;
}

static void add_entry(bin_check *self, snug_box box, int32_t owner, int32_t part) {
  self->entries[self->entry_count++] = (snug_entry){box, owner, part};
}

static void add_shape(bin_check *self, int32_t owner, snug_vec position, double angle) {
  const snug_shape *shape = shape_of(self, owner);
  int quarters = snug_quarter_turns(angle);
  if (shape->kind == SNUG_RECT && quarters >= 0) {
    snug_vec size = quarters % 2 == 0 ? shape->size : (snug_vec){shape->size.y, shape->size.x};
    add_entry(self, (snug_box){position, snug_add(position, size)}, owner, UPRIGHT_RECT);
    return;
  }
  snug_pose pose = snug_shape_pose(shape, position, angle);
  self->poses[owner] = pose;
  if (has_tree(shape)) {
    add_entry(self, snug_shape_box(shape, pose), owner, ALL_PIECES);
    return;
  }
  for (int i = 0; i < snug_shape_piece_count(shape); i++) {
    snug_convex piece = snug_shape_piece(shape, pose, i);
    add_entry(self, snug_convex_box(&piece), owner, i);
  }
}

/* Makes the entries of all shapes, in the order of their numbers. */
static bool add_shapes(bin_check *self, snug_arena *scratch) {
  const snug_container *container = self->container;
  int32_t shape_count = container->outside.region ? self->outside + 1 : self->outside;
  size_t entry_count = 0;
  for (int32_t owner = 0; owner < shape_count; owner++) {
    const snug_shape *shape = shape_of(self, owner);
    entry_count += has_tree(shape) ? 1 : (size_t)snug_shape_piece_count(shape);
  }
  self->entries = entry_count <= UINT32_MAX ? SNUG_NEW(scratch, snug_entry, entry_count) : NULL;
  self->poses = SNUG_NEW(scratch, snug_pose, (size_t)shape_count);
  if (!self->entries || !self->poses) {
    return false;
  }
  for (int32_t copy = 0; copy < self->first_obstacle; copy++) {
    const snug_placement *placement =
        &self->claim->layout.placements[snug_placement_in_bin(self->contents, copy)];
    add_shape(self, copy, placement->position, placement->angle);
  }
  for (int i = 0; i < container->obstacle_count; i++) {
    const snug_obstacle *obstacle = &container->obstacles[i];
    add_shape(self, self->first_obstacle + i, obstacle->position, obstacle->angle);
  }
  if (container->outside.region) {
    add_shape(self, self->outside, (snug_vec){0, 0}, 0);
  }
  return true;
}

/* Closes the container's open sides, and scales the tolerances to its size. */
static void set_walls(bin_check *self, snug_vec open_size) {
  self->walls = self->container->box;
  self->walls.max.x = isinf(self->walls.max.x) ? open_size.x : self->walls.max.x;
  self->walls.max.y = isinf(self->walls.max.y) ? open_size.y : self->walls.max.y;
  snug_vec size = snug_box_size(self->walls);
  double scale = snug_max(size.x, size.y);
  /* A polygon may lie so far from the origin that rounding outweighs its size. */
  double rounding = SNUG_ROUNDING * snug_length(self->walls.min);
  self->rect_slack = self->claim->tolerance * scale;
  self->slack = snug_max(self->rect_slack, SNUG_CONTACT * scale + rounding);
  self->precision = SNUG_PRECISION * scale + rounding;
}

bool snug_verify_spacing(snug_arena *scratch, const snug_claim *claim, snug_bin_contents contents,
                         snug_violation *violation) {
  const snug_instance *instance = claim->instance;
  const snug_container *container = &instance->containers[contents.bin->container];
  bin_check self = {.claim = claim,
                    .container = container,
                    .contents = contents,
                    .first_obstacle = contents.count,
                    .outside = contents.count + container->obstacle_count,
                    .violation = violation};
  set_walls(&self, contents.bin->size);
  if (!add_shapes(&self, scratch)) {
    return false;
  }
  for (size_t i = 0; i < self.entry_count && self.entries[i].owner < self.first_obstacle; i++) {
    if (!walls_are_clear(&self, &self.entries[i])) {
      return true;
    }
  }
  double reach = snug_max(instance->gap, container->outside.region ? instance->margin : 0);
  /* Boxes that merely touch cannot overlap, and in a tight layout most do touch. */
  reach = reach > 0 ? reach : -DBL_MIN;
  return snug_visit_near_pairs(scratch->allocator, self.entries, self.entry_count, reach,
                               pair_is_clear, &self);
}
