#include "geom/verify.h"

#include "base/sort.h"
#include "geom/distance.h"
#include "geom/pairs.h"
#include "geom/tolerance.h"

/* Each convex piece in a bin, or each whole shape of many, becomes an entry. Its owner is a
 * placement's index, or negative for what is fixed in the bin. */
enum { WALL = -1, FIRST_OBSTACLE = -2 };

/* Values of `part` besides a piece's index. */
enum {
  PLAIN_BOX = -1,    /* a rectangle at a quarter turn, which its entry's box describes exactly */
  WHOLE_REGION = -2, /* all the pieces of a shape that has a tree of its own */
};

typedef struct check {
  const snug_claim *claim;
  snug_violation *violation;
  snug_pose *poses; /* by placement; never touched for plain boxes */

  /* For the bin in hand. */
  const snug_container *container;
  snug_pose *obstacle_poses;
  snug_box walls;
  double box_slack, slack, precision;
  snug_entry *entries;
  size_t entry_count;
} check;

static const snug_shape *shape_of(const check *self, int32_t owner) {
  if (owner >= 0) {
    return &snug_placed_item(self->claim->instance, self->claim->layout, (size_t)owner)->shape;
  }
  return owner == WALL ? &self->container->outside
                       : &self->container->obstacles[FIRST_OBSTACLE - owner].shape;
}

static snug_pose pose_of(const check *self, int32_t owner) {
  if (owner >= 0) {
    return self->poses[owner];
  }
  return owner == WALL ? (snug_pose){.turn = {1, 0}} : self->obstacle_poses[FIRST_OBSTACLE - owner];
}

static snug_convex piece_of(const check *self, const snug_entry *entry) {
  if (entry->part == PLAIN_BOX) {
    snug_vec min = entry->box.min, max = entry->box.max;
    return (snug_convex){.corners = {min, {max.x, min.y}, max, {min.x, max.y}}};
  }
  return snug_shape_piece(shape_of(self, entry->owner), pose_of(self, entry->owner), entry->part);
}

static snug_portion portion_of(const check *self, const snug_entry *entry) {
  return entry->part == WHOLE_REGION
             ? snug_whole_region(shape_of(self, entry->owner), pose_of(self, entry->owner))
             : (snug_portion){.cover = piece_of(self, entry)};
}

static bool has_tree(const snug_shape *shape) {
  return snug_shape_piece_count(shape) > 1 && shape->region->tree.nodes;
}

static size_t entries_for(const snug_shape *shape) {
  return has_tree(shape) ? 1 : (size_t)snug_shape_piece_count(shape);
}

static bool is_plain_box(const snug_shape *shape, double angle) {
  return shape->kind == SNUG_RECT && snug_quarter_turns(angle) >= 0;
}

/* The room from `low` up to `high`. Room that misses `needed` only by rounding counts as enough. */
static double room(double low, double high, double needed) {
  double between = high - low;
  double rounding = SNUG_ROUNDING * snug_max(fabs(low), fabs(high));
  return between < needed && between + rounding >= needed ? needed : between;
}

static double box_distance(snug_box a, snug_box b, double gap) {
  double x = snug_max(room(a.max.x, b.min.x, gap), room(b.max.x, a.min.x, gap));
  double y = snug_max(room(a.max.y, b.min.y, gap), room(b.max.y, a.min.y, gap));
  if (x <= 0 || y <= 0) {
    return snug_max(x, y);
  }
  double furthest = snug_max(snug_max(a.max.x, b.max.x), snug_max(a.max.y, b.max.y));
  return hypot(x, y) + SNUG_ROUNDING * furthest;
}

static double circle_distance(const check *self, int32_t one, int32_t other) {
  const snug_shape *a = shape_of(self, one), *b = shape_of(self, other);
  double centres = snug_length(snug_sub(pose_of(self, one).shift, pose_of(self, other).shift));
  double outside = centres - a->radius - b->radius;
  if (!self->claim->instance->nesting || other < 0 || a->radius == b->radius) {
    return outside;
  }
  double inside = a->radius > b->radius ? a->inner_radius - centres - b->radius
                                        : b->inner_radius - centres - a->radius;
  return snug_max(outside, inside);
}

static bool pair_is_clear(void *context, const snug_entry *one, const snug_entry *other) {
  check *self = context;
  if (one->owner < other->owner) {
    return pair_is_clear(context, other, one);
  }
  if (one->owner == other->owner || one->owner < 0) {
    return true;
  }
  const snug_instance *instance = self->claim->instance;
  double needed = other->owner == WALL ? instance->margin : instance->gap;
  double slack = self->slack, distance;
  if (one->part == PLAIN_BOX && other->part == PLAIN_BOX) {
    distance = box_distance(one->box, other->box, needed);
    slack = self->box_slack;
  } else if (shape_of(self, one->owner)->kind == SNUG_CIRCLE &&
             shape_of(self, other->owner)->kind == SNUG_CIRCLE) {
    distance = circle_distance(self, one->owner, other->owner);
  } else {
    snug_portion a = portion_of(self, one), b = portion_of(self, other);
    distance = snug_portion_distance(&a, &b, needed - slack, self->precision);
  }
  if (distance >= needed - slack) {
    return true;
  }
  if (other->owner >= 0) {
    *self->violation = (snug_violation){SNUG_NEAR_ITEM, other->owner, one->owner, distance};
  } else {
    *self->violation = (snug_violation){other->owner == WALL ? SNUG_NEAR_WALL : SNUG_NEAR_OBSTACLE,
                                        one->owner, FIRST_OBSTACLE - other->owner, distance};
  }
  return false;
}

static double furthest_from(const check *self, const snug_entry *entry, snug_vec point) {
  bool whole = entry->part == WHOLE_REGION;
  int count = whole ? snug_shape_piece_count(shape_of(self, entry->owner)) : 1;
  double furthest = 0;
  for (int i = 0; i < count; i++) {
    snug_convex piece =
        piece_of(self, whole ? &(snug_entry){.owner = entry->owner, .part = i} : entry);
    furthest = snug_max(furthest, snug_convex_furthest(&piece, point, self->precision));
  }
  return furthest;
}

static void check_walls(check *self, const snug_entry *entry) {
  double margin = self->claim->instance->margin, radius = self->container->radius;
  snug_box box = entry->box, walls = self->walls;
  double distance = snug_min(
      snug_min(room(walls.min.x, box.min.x, margin), room(box.max.x, walls.max.x, margin)),
      snug_min(room(walls.min.y, box.min.y, margin), room(box.max.y, walls.max.y, margin)));
  if (radius > 0) {
    distance = radius - furthest_from(self, entry, (snug_vec){radius, radius});
  }
  bool exact = entry->part == PLAIN_BOX && radius == 0 && !self->container->outside.region;
  if (!(distance >= margin - (exact ? self->box_slack : self->slack))) {
    *self->violation = (snug_violation){SNUG_NEAR_WALL, entry->owner, 0, distance};
  }
}

static void add_entries(check *self, int32_t owner, snug_vec position, double angle) {
  const snug_shape *shape = shape_of(self, owner);
  if (is_plain_box(shape, angle)) {
    snug_vec size = shape->size;
    size = snug_quarter_turns(angle) % 2 ? (snug_vec){size.y, size.x} : size;
    self->entries[self->entry_count++] =
        (snug_entry){{position, snug_add(position, size)}, owner, PLAIN_BOX};
    return;
  }
  if (has_tree(shape)) {
    self->entries[self->entry_count++] =
        (snug_entry){snug_shape_box(shape, pose_of(self, owner)), owner, WHOLE_REGION};
    return;
  }
  for (int part = 0; part < snug_shape_piece_count(shape); part++) {
    snug_convex piece = snug_shape_piece(shape, pose_of(self, owner), part);
    self->entries[self->entry_count++] = (snug_entry){snug_convex_box(&piece), owner, part};
  }
}

static void enter_bin(check *self, const snug_bin *bin) {
  self->container = &self->claim->instance->containers[bin->container];
  self->walls = self->container->box;
  self->walls.max.x = isinf(self->walls.max.x) ? bin->size.x : self->walls.max.x;
  self->walls.max.y = isinf(self->walls.max.y) ? bin->size.y : self->walls.max.y;
  snug_vec size = snug_box_size(self->walls);
  double scale = snug_max(size.x, size.y);
  /* A polygon may lie so far from the origin that rounding outweighs its size. */
  double rounding = SNUG_ROUNDING * snug_length(self->walls.min);
  self->box_slack = self->claim->tolerance * scale;
  self->slack = snug_max(self->box_slack, SNUG_CONTACT * scale + rounding);
  self->precision = SNUG_PRECISION * scale + rounding;
  self->entry_count = 0;
}

static void add_fixtures(check *self) {
  const snug_container *container = self->container;
  if (container->outside.region) {
    add_entries(self, WALL, (snug_vec){0, 0}, 0);
  }
  for (int i = 0; i < container->obstacle_count; i++) {
    const snug_obstacle *obstacle = &container->obstacles[i];
    self->obstacle_poses[i] =
        snug_shape_pose(&obstacle->shape, obstacle->position, obstacle->angle);
    add_entries(self, FIRST_OBSTACLE - i, obstacle->position, obstacle->angle);
  }
}

/* The placements of one bin: `count` entries of `by_bin`, or all of them when it is NULL. */
typedef struct members {
  const snug_keyed *by_bin;
  size_t count;
} members;

static int32_t member(members bin, size_t i) {
  return (int32_t)(bin.by_bin ? bin.by_bin[i].index : i);
}

static size_t count_entries(const check *self, members bin) {
  const snug_container *container = self->container;
  size_t count = container->outside.region ? entries_for(&container->outside) : 0;
  for (int i = 0; i < container->obstacle_count; i++) {
    count += entries_for(&container->obstacles[i].shape);
  }
  for (size_t i = 0; i < bin.count; i++) {
    count += entries_for(shape_of(self, member(bin, i)));
  }
  return count;
}

static bool check_bin(check *self, snug_arena *scratch, members bin) {
  const snug_placement *placements = self->claim->layout.placements;
  enter_bin(self, &self->claim->bins[placements[member(bin, 0)].bin]);
  size_t most = count_entries(self, bin);
  self->entries = most <= UINT32_MAX ? SNUG_NEW(scratch, snug_entry, most) : NULL;
  self->obstacle_poses = SNUG_NEW(scratch, snug_pose, (size_t)self->container->obstacle_count);
  if (!self->entries || !self->obstacle_poses) {
    return false;
  }
  for (size_t i = 0; i < bin.count; i++) {
    int32_t owner = member(bin, i);
    add_entries(self, owner, placements[owner].position, placements[owner].angle);
  }
  for (size_t i = 0; i < self->entry_count && !self->violation->kind; i++) {
    check_walls(self, &self->entries[i]);
  }
  add_fixtures(self);
  const snug_instance *instance = self->claim->instance;
  double reach = snug_max(instance->gap, self->container->outside.region ? instance->margin : 0);
  /* Boxes that merely touch cannot overlap, and in a tight layout most do touch. */
  reach = reach > 0 ? reach : -DBL_MIN;
  return self->violation->kind ||
         snug_visit_near_pairs(scratch->allocator, self->entries, self->entry_count, reach,
                               pair_is_clear, self);
}

static bool check_bins(check *self, snug_arena *arena) {
  snug_layout layout = self->claim->layout;
  snug_keyed *by_bin = NULL;
  if (self->claim->bin_count > 1) {
    by_bin = SNUG_NEW(arena, snug_keyed, layout.count);
    for (size_t i = 0; by_bin && i < layout.count; i++) {
      by_bin[i] = (snug_keyed){(uint64_t)layout.placements[i].bin, (uint32_t)i};
    }
    if (!by_bin || !snug_sort_keyed(arena->allocator, by_bin, layout.count)) {
      return false;
    }
  }
  bool done = true;
  for (size_t first = 0, end; first < layout.count && done && !self->violation->kind; first = end) {
    for (end = first; end < layout.count && (!by_bin || by_bin[end].key == by_bin[first].key);) {
      end++;
    }
    snug_arena scratch = snug_arena_make(arena->allocator);
    done = check_bin(self, &scratch, (members){by_bin ? by_bin + first : NULL, end - first});
    snug_arena_release(&scratch);
  }
  return done;
}

static void check_angles(check *self) {
  snug_layout layout = self->claim->layout;
  for (size_t i = 0; i < layout.count; i++) {
    const snug_placement *placement = &layout.placements[i];
    const snug_item *item = snug_placed_item(self->claim->instance, layout, i);
    if (item->shape.kind != SNUG_CIRCLE && !snug_angles_allow(item->angles, placement->angle)) {
      *self->violation = (snug_violation){SNUG_BAD_ANGLE, (int32_t)i, 0, 0};
      return;
    }
    if (!is_plain_box(&item->shape, placement->angle)) {
      self->poses[i] = snug_shape_pose(&item->shape, placement->position, placement->angle);
    }
  }
}

bool snug_verify(snug_allocator *allocator, const snug_claim *claim, snug_violation *violation) {
  *violation = (snug_violation){.kind = SNUG_VALID};
  snug_arena arena = snug_arena_make(allocator);
  check self = {.claim = claim,
                .violation = violation,
                .poses = SNUG_NEW(&arena, snug_pose, claim->layout.count)};
  if (!self.poses) {
    return false;
  }
  check_angles(&self);
  bool done = check_bins(&self, &arena);
  snug_arena_release(&arena);
  return done;
}
