/* The search places the centres of colliders, and leaves overlaps of up to a touch. The caller
 * needs the positions of shapes, and the verifier forgives upright rectangles no overlap at all. So
 * each pair of near rectangles gets a spacing along one axis, as does each rectangle with each
 * wall, and sweeps push the rectangles up and then down until all spacings hold. No rectangle may
 * move by more than a few touches, which the other shapes are forgiven. */
#include "nest/export.h"

#include "geom/pairs.h"
#include "search/fixed.h"

#include <stdlib.h>

/* Along one axis, the rectangle `high` must start at least `distance` past the start of `low`.
 * Either is NULL when it is fixed at `place`. */
typedef struct spacing {
  double *low, *high;
  double place, distance;
} spacing;

typedef struct spacer {
  const snug_nest_workspace *space;
  snug_layout *exported;
  snug_entry *entries; /* the rectangles of one bin; an obstacle has the owner -1 */
  size_t entry_count;
  spacing *spacings;
  size_t count, capacity;
} spacer;

double snug_round_length(double length, double scale) {
  int digits = 6 - (int)floor(snug_log(scale) / snug_log(10));
  double power = snug_pow(10, abs(digits));
  return digits >= 0 ? round(length * power) / power : round(length / power) * power;
}

/* An exact fit usually has round numbers, which a search only comes within a touch of. Adding 0
 * turns -0 into 0. */
static double round_if_near(const snug_nest_instance *nest, double length) {
  double rounded = snug_round_length(length, nest->touch / SNUG_TOUCH);
  return fabs(rounded - length) <= nest->touch ? rounded + 0 : length;
}

/* A side that is only a touch too long stays as it is. */
static double fit_side(const snug_nest_instance *nest, double side, double reach, double limit) {
  side = reach < side - 2 * nest->touch ? reach : side;
  double rounded = snug_round_length(side, side);
  return rounded > side && rounded <= snug_min(limit, side * (1 + SNUG_CONTACT)) ? rounded : side;
}

void snug_nest_fit_size(snug_nest_workspace *space) {
  const snug_nest_instance *nest = space->nest;
  const snug_container *container = nest->instance->containers;
  if (nest->instance->goal == SNUG_DISC) {
    return; /* Boxes say nothing of a disc, which only settling makes tight. */
  }
  snug_vec reach = {0, 0}, *size = &space->layout.size;
  for (int copy = 0; copy < nest->copy_count; copy++) {
    if (snug_nest_is_placed(&space->layout, copy)) {
      snug_vec corner = snug_add(space->bodies[copy].at, space->bodies[copy].collider.box.max);
      reach.x = snug_max(reach.x, corner.x + nest->margin);
      reach.y = snug_max(reach.y, corner.y + nest->margin);
    }
  }
  if (nest->whole_cells) {
    reach = (snug_vec){floor(reach.x + SNUG_NEST_WHOLE_POSITION),
                       floor(reach.y + SNUG_NEST_WHOLE_POSITION)};
  }
  if (container->power_of_two) {
    reach = (snug_vec){snug_power_of_two_from(reach.x), snug_power_of_two_from(reach.y)};
  }
  if (nest->instance->goal == SNUG_SQUARE) {
    reach.x = reach.y = snug_max(reach.x, reach.y);
  }
  reach = snug_grown_to_least_size(nest->instance, reach);
  if (isinf(container->box.max.x)) {
    size->x = fit_side(nest, size->x, reach.x, container->limit.x);
  }
  size->y = fit_side(nest, size->y, reach.y, container->limit.y);
}

static snug_placement placement_of(const snug_nest_workspace *space, int copy) {
  const snug_nest_instance *nest = space->nest;
  const snug_nest_kind *kind = snug_nest_kind_of(nest, copy);
  snug_nest_placement placement = space->layout.placements[copy];
  int quarters = snug_quarter_turns(placement.angle);
  double angle = kind->spins && quarters >= 0 ? 90 * quarters : placement.angle;
  snug_vec position = snug_sub(placement.at, snug_rotate(kind->centre, snug_turn(angle)));
  if (snug_shape_placed_by_corner(&kind->item->shape)) {
    position = snug_add(position, snug_shape_turned_box(&kind->item->shape, angle).min);
  }
  if (nest->whole_cells) {
    /* Cells that are apart are so by a whole distance along an axis, which rounding down keeps. */
    position = (snug_vec){floor(position.x + SNUG_NEST_WHOLE_POSITION),
                          floor(position.y + SNUG_NEST_WHOLE_POSITION)};
  }
  position = (snug_vec){round_if_near(nest, position.x), round_if_near(nest, position.y)};
  return (snug_placement){nest->items[copy], placement.bin, position, angle};
}

static void add_box(spacer *self, const snug_shape *shape, snug_vec position, double angle,
                    int32_t owner) {
  if (shape->kind == SNUG_RECT && snug_quarter_turns(angle) >= 0) {
    snug_vec size = snug_box_size(snug_shape_turned_box(shape, angle));
    self->entries[self->entry_count++] =
        (snug_entry){{position, snug_add(position, size)}, owner, 0};
  }
}

static double *start_of(const spacer *self, const snug_entry *entry, bool along_y) {
  if (entry->owner < 0) {
    return NULL;
  }
  snug_vec *position = &self->exported->placements[entry->owner].position;
  return along_y ? &position->y : &position->x;
}

static double length_of(const spacer *self, const snug_entry *entry, bool along_y) {
  const snug_placement *placement = &self->exported->placements[entry->owner];
  snug_vec size = self->space->nest->instance->items[placement->item].shape.size;
  bool sideways = snug_quarter_turns(placement->angle) % 2 == 1;
  return along_y != sideways ? size.y : size.x;
}

static bool add_spacing(spacer *self, spacing rule) {
  if (self->count < self->capacity) {
    self->spacings[self->count] = rule;
  }
  self->count++;
  return self->count <= self->capacity;
}

/* Keeps two rectangles apart on the side where they have the most room. */
static bool space_pair(void *context, const snug_entry *one, const snug_entry *other) {
  spacer *self = context;
  snug_box a = one->box, b = other->box;
  double rooms[] = {b.min.x - a.max.x, b.min.y - a.max.y, a.min.x - b.max.x, a.min.y - b.max.y};
  int side = 0;
  for (int i = 1; i < 4; i++) {
    side = rooms[i] > rooms[side] ? i : side;
  }
  const snug_entry *low = side < 2 ? one : other, *high = side < 2 ? other : one;
  bool along_y = side % 2 == 1;
  snug_vec fixed = low->owner < 0 ? low->box.max : high->box.min;
  double length = low->owner < 0 ? 0 : length_of(self, low, along_y);
  return (low->owner < 0 && high->owner < 0) ||
         add_spacing(self, (spacing){start_of(self, low, along_y), start_of(self, high, along_y),
                                     along_y ? fixed.y : fixed.x,
                                     length + self->space->nest->instance->gap});
}

static void space_from_walls(spacer *self, const snug_entry *entry, snug_box walls) {
  double margin = self->space->nest->instance->margin;
  for (int along_y = 0; along_y < 2; along_y++) {
    double *start = start_of(self, entry, along_y);
    add_spacing(self, (spacing){NULL, start, along_y ? walls.min.y : walls.min.x, margin});
    add_spacing(self, (spacing){start, NULL, along_y ? walls.max.y : walls.max.x,
                                length_of(self, entry, along_y) + margin});
  }
}

/* Returns false when out of memory. */
static bool list_spacings(spacer *self, int bin) {
  const snug_nest_instance *nest = self->space->nest;
  const snug_container *container = &nest->instance->containers[self->space->layout.bins[bin]];
  self->entry_count = 0;
  for (size_t i = 0; i < self->exported->count; i++) {
    const snug_placement *at = &self->exported->placements[i];
    if (at->bin == bin) {
      add_box(self, &nest->instance->items[at->item].shape, at->position, at->angle, (int32_t)i);
    }
  }
  for (size_t i = 0; i < self->entry_count; i++) {
    space_from_walls(self, &self->entries[i], snug_nest_walls(nest, &self->space->layout, bin));
  }
  for (int i = 0; i < container->obstacle_count; i++) {
    const snug_obstacle *obstacle = &container->obstacles[i];
    add_box(self, &obstacle->shape, obstacle->position, obstacle->angle, -1);
  }
  return snug_visit_near_pairs(self->space->run->arena.allocator, self->entries, self->entry_count,
                               nest->instance->gap + SNUG_NEST_NEAR_TOUCHES * nest->touch,
                               space_pair, self);
}

/* One sweep that moves rectangles only up, or only down. Returns how many spacings were broken. */
static int push(const spacer *self, bool upward, bool *moved) {
  int broken = 0;
  *moved = false;
  for (const spacing *rule = self->spacings; rule < self->spacings + self->count; rule++) {
    double low = rule->low ? *rule->low : rule->place,
           high = rule->high ? *rule->high : rule->place;
    if (low + rule->distance - high > SNUG_ROUNDING / 2 * fabs(high)) {
      double *start = upward ? rule->high : rule->low;
      broken++;
      if (start) {
        *start = upward ? low + rule->distance : high - rule->distance;
        *moved = true;
      }
    }
  }
  return broken;
}

static bool push_apart(spacer *self, snug_nest_workspace *space) {
  int broken = 0;
  for (int upward = 1; upward >= 0; upward--) {
    bool moved = true;
    for (size_t sweep = 0; moved && sweep < self->exported->count + 2; sweep++) {
      broken = push(self, upward, &moved);
      space->steps += 3 * (double)self->count;
      moved &= snug_nest_continues(space);
    }
  }
  /* The other shapes are forgiven enough for a move of a few touches. */
  for (int copy = 0, i = 0; broken == 0 && copy < space->nest->copy_count; copy++) {
    if (snug_nest_is_placed(&space->layout, copy)) {
      snug_vec shift =
          snug_sub(self->exported->placements[i++].position, placement_of(space, copy).position);
      if (snug_length(shift) > SNUG_NEST_PUSH_TOUCHES * space->nest->touch) {
        return false;
      }
    }
  }
  return broken == 0;
}

static bool space_rectangles(snug_nest_workspace *space, snug_layout *exported,
                             bool *out_of_memory) {
  snug_arena scratch = snug_arena_make(space->run->arena.allocator);
  size_t bodies = (size_t)space->body_count;
  spacer self = {space, exported, .capacity = NEST_SPACINGS_PER_BODY * bodies};
  self.entries = SNUG_NEW(&scratch, snug_entry, bodies);
  self.spacings = SNUG_NEW(&scratch, spacing, self.capacity);
  *out_of_memory = scratch.failed;
  for (int bin = 0; !*out_of_memory && bin < space->layout.bin_count; bin++) {
    *out_of_memory = !list_spacings(&self, bin);
    space->steps += (double)(exported->count + 300 * self.entry_count);
  }
  bool done = !*out_of_memory && self.count <= self.capacity && push_apart(&self, space);
  snug_arena_release(&scratch);
  return done;
}

bool snug_nest_export(snug_nest_workspace *space, snug_layout *exported, bool *out_of_memory) {
  const snug_nest_instance *nest = space->nest;
  exported->count = 0;
  for (int copy = 0; copy < nest->copy_count; copy++) {
    if (snug_nest_is_placed(&space->layout, copy)) {
      exported->placements[exported->count++] = placement_of(space, copy);
    }
  }
  space->steps += 100 * (double)exported->count;
  return !nest->has_rects || nest->whole_cells || space_rectangles(space, exported, out_of_memory);
}
