#include "nest/finish.h"

#include "geom/pairs.h"
#include "geom/tolerance.h"

#include <stdlib.h>

/* Along one axis, the rectangle `high` must start at least `distance` past the start of `low`.
 * Either is NULL when it is fixed at `place`. */
typedef struct spacing {
  double *low, *high;
  double place, distance;
} spacing;

typedef struct squarer {
  const snug_table *table;
  snug_placement *placements;
  snug_entry *entries;
  size_t entry_count;
  spacing *spacings;
  size_t count, capacity;
} squarer;

double snug_round_length(double length, double scale) {
  int digits = 6 - (int)floor(log10(scale));
  double power = pow(10, abs(digits));
  return digits >= 0 ? round(length * power) / power : round(length / power) * power;
}

/* An exact fit usually has round figures, which a search only comes within a touch of. */
static double tidy(const snug_stock *stock, double length) {
  double rounded = snug_round_length(length, stock->touch / SNUG_TOUCH);
  return fabs(rounded - length) <= stock->touch ? rounded + 0 : length;
}

/* A side that is only a touch too long stays as it is. */
static double fit_side(const snug_stock *stock, double side, double reach, double limit) {
  side = reach < side - 2 * stock->touch ? reach : side;
  double rounded = snug_round_length(side, side);
  return rounded > side && rounded <= snug_min(limit, side * (1 + SNUG_CONTACT)) ? rounded : side;
}

void snug_fit_size(snug_table *table) {
  const snug_stock *stock = table->stock;
  const snug_container *container = stock->instance->containers;
  snug_vec reach = {0, 0}, *size = &table->plan.size;
  for (int part = 0; part < stock->part_count; part++) {
    if (table->plan.spots[part].sheet != SNUG_LEFT_OUT) {
      snug_vec corner = snug_add(table->bodies[part].at, table->bodies[part].figure.box.max);
      reach.x = snug_max(reach.x, corner.x + stock->margin);
      reach.y = snug_max(reach.y, corner.y + stock->margin);
    }
  }
  if (stock->whole) {
    reach = (snug_vec){floor(reach.x + 1e-6), floor(reach.y + 1e-6)};
  }
  if (container->power_of_two) {
    reach = (snug_vec){snug_power_of_two_from(reach.x), snug_power_of_two_from(reach.y)};
  }
  if (stock->instance->goal == SNUG_SQUARE) {
    reach.x = reach.y = snug_max(reach.x, reach.y);
  }
  if (isinf(container->box.max.x)) {
    size->x = fit_side(stock, size->x, reach.x, container->limit.x);
  }
  size->y = fit_side(stock, size->y, reach.y, container->limit.y);
}

static snug_placement placement_of(const snug_table *table, int part) {
  const snug_stock *stock = table->stock;
  const snug_kind *kind = snug_kind_of(stock, part);
  snug_spot spot = table->plan.spots[part];
  int quarters = snug_quarter_turns(spot.angle);
  double angle = kind->spins && quarters >= 0 ? 90 * quarters : spot.angle;
  snug_vec position = snug_sub(spot.at, snug_rotate(kind->centre, snug_turn(angle)));
  if (snug_shape_placed_by_corner(&kind->item->shape)) {
    position = snug_add(position, snug_shape_turned_box(&kind->item->shape, angle).min);
  }
  if (stock->whole) {
    /* Cells that are apart are so by a whole distance along an axis, which rounding down keeps. */
    position = (snug_vec){floor(position.x + 1e-6), floor(position.y + 1e-6)};
  }
  position = (snug_vec){tidy(stock, position.x), tidy(stock, position.y)};
  return (snug_placement){stock->items[part], spot.sheet, position, angle};
}

static void add_box(squarer *self, const snug_shape *shape, snug_vec position, double angle,
                    int32_t owner) {
  if (shape->kind == SNUG_RECT && snug_quarter_turns(angle) >= 0) {
    snug_vec size = snug_box_size(snug_shape_turned_box(shape, angle));
    self->entries[self->entry_count++] =
        (snug_entry){{position, snug_add(position, size)}, owner, 0};
  }
}

static double *start_of(const squarer *self, const snug_entry *entry, bool along_y) {
  if (entry->owner < 0) {
    return NULL;
  }
  snug_vec *position = &self->placements[entry->owner].position;
  return along_y ? &position->y : &position->x;
}

static double length_of(const squarer *self, const snug_entry *entry, bool along_y) {
  const snug_placement *placement = &self->placements[entry->owner];
  snug_vec size = self->table->stock->instance->items[placement->item].shape.size;
  return along_y != snug_quarter_turns(placement->angle) % 2 ? size.y : size.x;
}

static bool add_spacing(squarer *self, spacing rule) {
  if (self->count < self->capacity) {
    self->spacings[self->count] = rule;
  }
  return ++self->count <= self->capacity;
}

static bool space_pair(void *context, const snug_entry *one, const snug_entry *other) {
  squarer *self = context;
  snug_box a = one->box, b = other->box;
  double rooms[] = {b.min.x - a.max.x, b.min.y - a.max.y, a.min.x - b.max.x, a.min.y - b.max.y};
  int side = 0;
  for (int i = 1; i < 4; i++) {
    side = rooms[i] > rooms[side] ? i : side;
  }
  const snug_entry *low = side < 2 ? one : other, *high = side < 2 ? other : one;
  bool along_y = side % 2;
  snug_vec fixed = low->owner < 0 ? low->box.max : high->box.min;
  double length = low->owner < 0 ? 0 : length_of(self, low, along_y);
  return (low->owner < 0 && high->owner < 0) ||
         add_spacing(self, (spacing){start_of(self, low, along_y), start_of(self, high, along_y),
                                     along_y ? fixed.y : fixed.x,
                                     length + self->table->stock->instance->gap});
}

static void space_from_walls(squarer *self, const snug_entry *entry, snug_box walls) {
  double margin = self->table->stock->instance->margin;
  for (int along_y = 0; along_y < 2; along_y++) {
    double *start = start_of(self, entry, along_y);
    add_spacing(self, (spacing){NULL, start, along_y ? walls.min.y : walls.min.x, margin});
    add_spacing(self, (spacing){start, NULL, along_y ? walls.max.y : walls.max.x,
                                length_of(self, entry, along_y) + margin});
  }
}

/* Returns false when out of memory. */
static bool list_spacings(squarer *self, const snug_record *record, int sheet) {
  const snug_stock *stock = self->table->stock;
  const snug_container *container = &stock->instance->containers[record->plan.sheets[sheet]];
  self->entry_count = 0;
  for (size_t i = 0; i < record->layout.count; i++) {
    const snug_placement *at = &self->placements[i];
    if (at->bin == sheet) {
      add_box(self, &stock->instance->items[at->item].shape, at->position, at->angle, (int32_t)i);
    }
  }
  for (size_t i = 0; i < self->entry_count; i++) {
    space_from_walls(self, &self->entries[i], snug_plan_walls(stock, &record->plan, sheet));
  }
  for (int i = 0; i < container->obstacle_count; i++) {
    const snug_obstacle *obstacle = &container->obstacles[i];
    add_box(self, &obstacle->shape, obstacle->position, obstacle->angle, -1);
  }
  return snug_visit_near_pairs(self->table->run->arena.allocator, self->entries, self->entry_count,
                               stock->instance->gap + 16 * stock->touch, space_pair, self);
}

/* One sweep that moves rectangles only up, or only down. Returns the rules that were broken. */
static int push(const squarer *self, bool upward, bool *moved) {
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

static bool push_apart(squarer *self, snug_table *table, size_t placed) {
  int broken = 0;
  for (int upward = 1; upward >= 0; upward--) {
    bool moved = true;
    for (size_t sweep = 0; moved && sweep < placed + 2; sweep++) {
      broken = push(self, upward, &moved);
      table->work += 3 * (double)self->count;
      moved &= snug_table_continues(table);
    }
  }
  /* The other shapes are forgiven enough for a move of a few touches. */
  for (int part = 0, i = 0; broken == 0 && part < table->stock->part_count; part++) {
    if (table->plan.spots[part].sheet != SNUG_LEFT_OUT) {
      snug_vec shift = snug_sub(self->placements[i++].position, placement_of(table, part).position);
      broken += snug_length(shift) > 6 * table->stock->touch;
    }
  }
  return broken == 0;
}

static bool square_up(snug_table *table, snug_record *record, bool *out_of_memory) {
  snug_arena scratch = snug_arena_make(table->run->arena.allocator);
  size_t bodies = (size_t)table->body_count;
  squarer self = {table,
                  record->layout.placements,
                  SNUG_NEW(&scratch, snug_entry, bodies),
                  0,
                  SNUG_NEW(&scratch, spacing, 16 * bodies),
                  0,
                  16 * bodies};
  *out_of_memory = scratch.failed;
  for (int sheet = 0; !*out_of_memory && sheet < record->plan.sheet_count; sheet++) {
    *out_of_memory = !list_spacings(&self, record, sheet);
    table->work += (double)(record->layout.count + 300 * self.entry_count);
  }
  bool done = !*out_of_memory && self.count <= self.capacity &&
              push_apart(&self, table, record->layout.count);
  snug_arena_release(&scratch);
  return done;
}

bool snug_finish(snug_table *table, snug_record *record, bool *out_of_memory) {
  const snug_stock *stock = table->stock;
  snug_plan_copy(stock, &record->plan, &table->plan);
  record->layout.count = 0;
  for (int part = 0; part < stock->part_count; part++) {
    if (table->plan.spots[part].sheet != SNUG_LEFT_OUT) {
      record->layout.placements[record->layout.count++] = placement_of(table, part);
    }
  }
  table->work += 100 * (double)record->layout.count;
  snug_record_score(stock, record);
  return !stock->has_rects || stock->whole || square_up(table, record, out_of_memory);
}
