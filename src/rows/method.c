/* A bisection finds a radius at which rows (rows.h) give every copy a place. The layout is then
 * moved into the least disc that holds its true shapes. */
#include "rows/method.h"

#include "geom/disc.h"
#include "rows/rows.h"
#include "rows/tuning.h"
#include "search/best.h"
#include "search/bounds.h"

static snug_rows_item lay_flat(const snug_item *item) {
  snug_rows_item best = {.box = {.max = {INFINITY, INFINITY}}};
  for (int i = 0; i < item->angles->count; i++) {
    snug_box box = snug_shape_turned_box(&item->shape, item->angles->degrees[i]);
    snug_vec size = snug_box_size(box), least = snug_box_size(best.box);
    /* The root of the height favours a flat box among those of equal area. */
    if (size.x * size.y * sqrt(size.y) < least.x * least.y * sqrt(least.y) || i == 0) {
      best = (snug_rows_item){item->angles->degrees[i], box};
    }
  }
  return best;
}

static double find_radius(const snug_rows *self, snug_rows_filler *fill, double least) {
  double low = least, high = least;
  while (!fill(self, high, NULL)) {
    low = high;
    high *= ROWS_GROWTH;
  }
  for (int i = 0; i < ROWS_BISECTIONS; i++) {
    double middle = (low + high) / 2;
    if (fill(self, middle, NULL)) {
      high = middle;
    } else {
      low = middle;
    }
  }
  return high;
}

/* Sets the offset at which staggered rows need the least radius, and returns that radius. */
static double choose_offset(snug_run *run, snug_rows *self, double least, double copies) {
  int steps = (int)snug_max(1, snug_min(ROWS_OFFSETS, sqrt(ROWS_MOST_COPIES_TRIED / copies)));
  snug_rows tried = *self;
  double best = INFINITY;
  for (int x = 0; x < steps; x++) {
    for (int y = 0; y < steps; y++) {
      tried.offset = (snug_vec){(double)x / steps, 0.5 * y / steps};
      double radius = find_radius(&tried, snug_rows_staggered, least);
      self->offset = radius < best ? tried.offset : self->offset;
      best = snug_min(best, radius);
    }
  }
  snug_run_charge_setup(run, ROWS_WORK_PER_COPY * copies * steps * steps);
  return best;
}

bool snug_rows_solve(snug_run *run, const snug_instance *instance, snug_outcome *outcome) {
  size_t count = (size_t)instance->item_count, copies = 0;
  snug_rows self = {instance, SNUG_NEW(&run->arena, snug_rows_item, count),
                    .by_height = SNUG_NEW(&run->arena, snug_keyed, count)};
  if (run->arena.failed || !snug_bound_by_area(&run->arena, instance, outcome)) {
    return false;
  }
  double area = SNUG_TINY;
  bool all_circles = count > 0;
  for (uint32_t i = 0; i < count; i++) {
    self.items[i] = lay_flat(&instance->items[i]);
    snug_vec size = snug_box_size(self.items[i].box);
    self.by_height[i] = (snug_keyed){snug_key_of_double(-size.y), i};
    copies += (size_t)instance->items[i].count;
    area += instance->items[i].count * snug_shape_area(&instance->items[i].shape);
    all_circles &= instance->items[i].shape.kind == SNUG_CIRCLE;
  }
  snug_layout layout;
  if (!snug_sort_keyed(run->arena.allocator, self.by_height, count) ||
      !snug_layout_init(&run->arena, copies, 0, &layout)) {
    return false;
  }
  double least = sqrt(area / SNUG_PI), radius = find_radius(&self, snug_rows_of_boxes, least);
  double staggered = all_circles ? choose_offset(run, &self, least, (double)copies) : INFINITY;
  snug_rows_filler *fill = staggered < radius ? snug_rows_staggered : snug_rows_of_boxes;
  radius = snug_min(radius, staggered);
  fill(&self, radius, &layout);
  layout.size = (snug_vec){2 * radius, 2 * radius};
  double pieces_seen = snug_fit_disc(instance, &layout);
  snug_run_charge_setup(run,
                        ROWS_WORK_PER_ITEM * (double)count + ROWS_WORK_PER_PIECE * pieces_seen);
  snug_best best = snug_best_make(run, instance->goal, outcome, snug_write_layout, &layout);
  snug_best_record(&best, (snug_quality){.cost = layout.size.x / 2});
  return snug_best_finish(&best);
}
