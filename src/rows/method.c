/* Rows of bounding boxes across a disc. The tallest boxes make the middle row, and the others
 * follow by falling height, above and below it in turn. Each row is as long as the disc allows at
 * its outer edge. A bisection finds a radius at which all copies get a place, and the layout is
 * then moved into the least disc that holds its true shapes. */
#include "rows/method.h"

#include "base/sort.h"
#include "geom/disc.h"
#include "search/best.h"
#include "search/bounds.h"
#include "search/layout.h"

enum { BISECTIONS = 12 };
static const double GROWTH = 1.25; /* of a radius that is too small, until one is large enough */
static const double WORK_PER_ITEM = 200, WORK_PER_PIECE = 30;

/* An item at the angle that makes its box lowest. */
typedef struct flat_item {
  double angle;
  snug_box box;
} flat_item;

typedef struct rows {
  const snug_instance *instance;
  flat_item *items;
  snug_keyed *by_height;
} rows;

/* In coordinates from the disc's centre. */
typedef struct row {
  double x, end; /* where the next box goes, and where the row ends */
  double bottom;
  double above, below; /* how far from the centre the next row on each side begins */
} row;

static flat_item lay_flat(const snug_item *item) {
  flat_item best = {.box = {.max = {INFINITY, INFINITY}}};
  for (int i = 0; i < item->angles->count; i++) {
    snug_box box = snug_shape_turned_box(&item->shape, item->angles->degrees[i]);
    snug_vec size = snug_box_size(box), least = snug_box_size(best.box);
    /* The second factor of the height favours a flat box among those of equal area. */
    if (size.x * size.y * sqrt(size.y) < least.x * least.y * sqrt(least.y) || i == 0) {
      best = (flat_item){item->angles->degrees[i], box};
    }
  }
  return best;
}

/* Returns false if the new row would be shorter than the box. */
static bool begin_row(row *self, snug_vec size, double gap, double radius) {
  if (self->above == 0) {
    self->bottom = -size.y / 2;
    self->above = self->below = size.y / 2 + gap;
  } else if (self->above <= self->below) {
    self->bottom = self->above;
    self->above += size.y + gap;
  } else {
    self->bottom = -self->below - size.y;
    self->below += size.y + gap;
  }
  double outer = snug_max(-self->bottom, self->bottom + size.y);
  self->end = sqrt(snug_max(0, radius * radius - outer * outer));
  self->x = -self->end;
  return size.x <= 2 * self->end;
}

/* Returns whether all copies fit. They are added to the layout, unless that is NULL. */
static bool fill_rows(const rows *self, double radius, snug_layout *layout) {
  const snug_instance *instance = self->instance;
  /* Moving a layout rounds its coordinates, and rectangles are forgiven next to nothing. */
  double gap = instance->gap + SNUG_AREA_ROUNDING * (radius + instance->margin);
  row now = {0};
  for (int32_t rank = 0; rank < instance->item_count; rank++) {
    int32_t index = (int32_t)self->by_height[rank].index;
    const snug_item *item = &instance->items[index];
    flat_item flat = self->items[index];
    snug_vec size = snug_box_size(flat.box);
    snug_vec corner = snug_shape_placed_by_corner(&item->shape) ? (snug_vec){0, 0} : flat.box.min;
    for (int32_t copy = 0; copy < item->count; copy++) {
      if (now.x + size.x > now.end && !begin_row(&now, size, gap, radius)) {
        return false;
      }
      if (layout) {
        snug_vec position = snug_sub((snug_vec){radius + now.x, radius + now.bottom}, corner);
        snug_layout_add(layout, (snug_placement){index, .position = position, .angle = flat.angle});
      }
      now.x += size.x + gap;
    }
  }
  return true;
}

static double find_radius(const rows *self, double least) {
  double low = least, high = least;
  while (!fill_rows(self, high, NULL)) {
    low = high;
    high *= GROWTH;
  }
  for (int i = 0; i < BISECTIONS; i++) {
    double middle = (low + high) / 2;
    if (fill_rows(self, middle, NULL)) {
      high = middle;
    } else {
      low = middle;
    }
  }
  return high;
}

bool snug_rows_solve(snug_run *run, const snug_instance *instance, snug_outcome *outcome) {
  size_t count = (size_t)instance->item_count, copies = 0;
  rows self = {instance, SNUG_NEW(&run->arena, flat_item, count),
               SNUG_NEW(&run->arena, snug_keyed, count)};
  if (run->arena.failed || !snug_bound_by_area(&run->arena, instance, outcome)) {
    return false;
  }
  double area = SNUG_TINY;
  for (uint32_t i = 0; i < count; i++) {
    self.items[i] = lay_flat(&instance->items[i]);
    snug_vec size = snug_box_size(self.items[i].box);
    self.by_height[i] = (snug_keyed){snug_key_of_double(-size.y), i};
    copies += (size_t)instance->items[i].count;
    area += instance->items[i].count * (size.x + instance->gap) * (size.y + instance->gap);
  }
  snug_layout layout;
  if (!snug_sort_keyed(run->arena.allocator, self.by_height, count) ||
      !snug_layout_init(&run->arena, copies, 0, &layout)) {
    return false;
  }
  double radius = find_radius(&self, sqrt(area / SNUG_PI));
  fill_rows(&self, radius, &layout);
  layout.size = (snug_vec){2 * radius, 2 * radius};
  double pieces_seen = snug_fit_disc(instance, &layout);
  snug_run_charge_setup(run, WORK_PER_ITEM * (double)count + WORK_PER_PIECE * pieces_seen);
  snug_best best = snug_best_make(run, instance->goal, outcome, snug_write_layout, &layout);
  snug_best_record(&best, (snug_quality){.cost = layout.size.x / 2});
  return snug_best_finish(&best);
}
