#include "geom/measure.h"

#include "geom/pairs.h"
#include "geom/tolerance.h"

snug_box snug_remembered_box(snug_box_memory *memory, const snug_item *item,
                             const snug_placement *placement) {
  double angle = placement->angle;
  int quarter = (int)(snug_angle_wrap(angle) / 90) % 4;
  struct snug_remembered *slot = &memory->slots[placement->item % SNUG_REMEMBERED_ITEMS][quarter];
  if (slot->item != item || slot->angle != angle) {
    *slot = (struct snug_remembered){item, angle, snug_shape_turned_box(&item->shape, angle)};
  }
  return slot->box;
}

/* Rectangles come by the million, so theirs is found without placing their corners. */
static snug_box placed_box(snug_box_memory *memory, const snug_item *item,
                           const snug_placement *placement) {
  const snug_shape *shape = &item->shape;
  snug_vec position = placement->position;
  if (shape->kind != SNUG_RECT) {
    snug_box box = snug_remembered_box(memory, item, placement);
    return snug_box_moved(box, snug_shape_placed_by_corner(shape) ? snug_sub(position, box.min)
                                                                  : position);
  }
  snug_vec turn = snug_turn(placement->angle), size = shape->size;
  double cosine = fabs(turn.x), sine = fabs(turn.y);
  snug_vec extent = {size.x * cosine + size.y * sine, size.x * sine + size.y * cosine};
  return (snug_box){position, snug_add(position, extent)};
}

snug_totals snug_layout_totals(const snug_instance *instance, snug_layout layout) {
  snug_totals totals = {.box = snug_box_empty()};
  snug_box_memory memory = {0};
  for (size_t i = 0; i < layout.count; i++) {
    const snug_item *item = snug_placed_item(instance, layout, i);
    totals.area += snug_shape_area(&item->shape);
    totals.value += item->value;
    totals.box = snug_box_union(totals.box, placed_box(&memory, item, &layout.placements[i]));
  }
  return totals;
}

/* The placed pieces, grouped by cluster, and the least distance found so far. */
typedef struct clusters {
  snug_convex *pieces;
  size_t *start; /* cluster c has pieces start[c] up to start[c + 1] - 1 */
  double clearance, precision;
} clusters;

static snug_hull hull_of(const clusters *self, int32_t cluster) {
  return (snug_hull){self->pieces + self->start[cluster],
                     self->start[cluster + 1] - self->start[cluster]};
}

static bool measure_pair(void *context, const snug_entry *one, const snug_entry *other) {
  clusters *self = context;
  double distance = snug_hull_distance(hull_of(self, one->owner), hull_of(self, other->owner),
                                       self->clearance, self->precision);
  self->clearance = snug_min(self->clearance, distance);
  return true;
}

static bool gather_pieces(snug_arena *arena, const snug_instance *instance, snug_layout layout,
                          clusters *self) {
  /* This is a counting sort. Cluster c is counted in start[c + 2], so that after summing start[c +
   * 1] is where it begins. Filling then moves that on to where cluster c + 1 begins. */
  self->start = SNUG_NEW(arena, size_t, (size_t)instance->cluster_count + 2);
  if (!self->start) {
    return false;
  }
  for (size_t i = 0; i < layout.count; i++) {
    const snug_item *item = snug_placed_item(instance, layout, i);
    self->start[item->cluster + 2] += (size_t)snug_shape_piece_count(&item->shape);
  }
  for (int32_t i = 2; i < instance->cluster_count + 2; i++) {
    self->start[i] += self->start[i - 1];
  }
  self->pieces = SNUG_NEW(arena, snug_convex, self->start[instance->cluster_count + 1]);
  for (size_t i = 0; self->pieces && i < layout.count; i++) {
    const snug_placement *placement = &layout.placements[i];
    const snug_item *item = &instance->items[placement->item];
    snug_pose pose = snug_shape_pose(&item->shape, placement->position, placement->angle);
    for (int piece = 0; piece < snug_shape_piece_count(&item->shape); piece++) {
      self->pieces[self->start[item->cluster + 1]++] = snug_shape_piece(&item->shape, pose, piece);
    }
  }
  return self->pieces != NULL;
}

bool snug_layout_clearance(snug_allocator *allocator, const snug_instance *instance,
                           snug_layout layout, double *clearance) {
  snug_vec size = instance->containers[0].box.max;
  clusters self = {.clearance = INFINITY, .precision = SNUG_PRECISION * snug_max(size.x, size.y)};
  snug_arena arena = snug_arena_make(allocator);
  snug_entry *entries = SNUG_NEW(&arena, snug_entry, (size_t)instance->cluster_count);
  bool done = entries && gather_pieces(&arena, instance, layout, &self);
  size_t count = 0;
  for (int32_t cluster = 0; done && cluster < instance->cluster_count; cluster++) {
    snug_hull hull = hull_of(&self, cluster);
    snug_box box = snug_box_empty();
    for (size_t i = 0; i < hull.count; i++) {
      box = snug_box_union(box, snug_convex_box(&hull.pieces[i]));
    }
    if (hull.count > 0) {
      entries[count++] = (snug_entry){.box = box, .owner = cluster};
      double to_walls = snug_min(snug_min(box.min.x, size.x - box.max.x),
                                 snug_min(box.min.y, size.y - box.max.y));
      self.clearance = instance->clusters_only ? INFINITY : snug_min(self.clearance, to_walls);
    }
  }
  done = done && snug_visit_near_pairs(allocator, entries, count, snug_max(self.clearance, 0),
                                       measure_pair, &self);
  snug_arena_release(&arena);
  *clearance = self.clearance;
  return done;
}
