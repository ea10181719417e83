/* An open size is found by packing rooms of fixed sizes. A strip begins with ample height, since
 * each band keeps itself low, and "area" is a strip at several widths. A square or a disc grows
 * until all copies fit, and bisection does the rest. Only complete layouts are offered. */
#include "lattice/planner.h"

#include "geom/disc.h"

/* Offers a complete sheet in a disc, which shrinks about its centre. Returns the diameter. */
static double offer_disc(snug_lattice_planner *self, double diameter) {
  snug_vec centre = {diameter / 2, diameter / 2};
  double radius = 0;
  for (size_t i = 0; i < self->sheet.count; i++) {
    snug_lattice_copy copy = self->sheet.copies[i];
    for (int j = 0; j < copy.form->hull.count; j++) {
      snug_vec corner = snug_add(snug_sub(copy.place, centre), copy.form->hull.corners[j]);
      radius = snug_max(radius, snug_length(corner) + copy.form->outline.radius);
    }
    self->lattice.field.work += LATTICE_WORK_A_SIDE * copy.form->hull.count;
  }
  snug_quality quality = {0, radius + self->instance->margin};
  if (snug_lattice_take_if_better(self, quality)) {
    self->layout.size = (snug_vec){diameter, diameter};
    snug_resize_disc(&self->layout, quality.cost);
    snug_best_record(&self->best, quality);
  }
  return 2 * quality.cost;
}

/* Packs a room of this size, and offers the layout. Returns the size that it takes, which is
 * infinite unless it holds every copy. */
static snug_vec try_size(snug_lattice_planner *self, snug_vec size) {
  const snug_instance *instance = self->instance;
  snug_lattice_pack(&self->lattice, snug_lattice_room_of(self, 0, size), &self->order,
                    &self->sheet);
  if ((double)self->sheet.count < self->copies) {
    return (snug_vec){INFINITY, INFINITY};
  }
  if (instance->goal == SNUG_DISC) {
    double diameter = offer_disc(self, size.x);
    return (snug_vec){diameter, diameter};
  }
  snug_vec used = instance->least_size;
  for (size_t i = 0; i < self->sheet.count; i++) {
    snug_lattice_copy copy = self->sheet.copies[i];
    used.x = snug_max(used.x, copy.place.x + copy.form->box.max.x + instance->margin);
    used.y = snug_max(used.y, copy.place.y + copy.form->box.max.y + instance->margin);
  }
  if (instance->goal == SNUG_SQUARE) {
    used.x = used.y = snug_max(used.x, used.y);
  }
  snug_vec box = used;
  if (instance->containers[0].power_of_two) {
    box = (snug_vec){snug_power_of_two_from(used.x), snug_power_of_two_from(used.y)};
  }
  if (box.x <= instance->containers[0].limit.x + self->lattice.field.touch &&
      box.y <= instance->containers[0].limit.y + self->lattice.field.touch) {
    snug_lattice_offer_sheet(
        self, (snug_quality){0, instance->goal == SNUG_AREA ? box.x * box.y : box.y});
  }
  return used;
}

/* A height at which the copies fit twice over as boxes in rows, above all obstacles. */
static double ample_height(const snug_lattice_planner *self, double width) {
  const snug_container *container = &self->instance->containers[0];
  double height = 0;
  for (int i = 0; i < container->obstacle_count; i++) {
    const snug_obstacle *given = &container->obstacles[i];
    snug_pose pose = snug_shape_pose(&given->shape, given->position, given->angle);
    height = snug_max(height, snug_shape_box(&given->shape, pose).max.y);
  }
  width -= 2 * self->instance->margin;
  for (int item = 0; item < self->instance->item_count; item++) {
    const snug_lattice_kind *kind = &self->lattice.kinds[item];
    double least = INFINITY, gap = self->instance->gap + kind->whole_cells;
    for (int i = 0; i < kind->form_count; i++) {
      snug_vec size = snug_box_size(kind->forms[i]->box);
      double columns = floor((width + gap + self->lattice.field.touch) / (size.x + gap));
      if (columns >= 1) {
        least = snug_min(least, (size.y + gap) * ceil(self->order.wanted[item] / columns));
      }
    }
    height += isinf(least) ? 0 : 2 * (least + kind->size);
  }
  return snug_min(height + 2 * self->instance->margin, container->limit.y);
}

static void bisect(snug_lattice_planner *self, double low, double high, int steps) {
  for (int step = 0; step < steps && low < high && snug_lattice_may_improve(self); step++) {
    double middle = (low + high) / 2, used = try_size(self, (snug_vec){middle, middle}).y;
    low = isinf(used) ? middle : low;
    high = snug_min(high, used);
  }
}

void snug_lattice_solve_strip(snug_lattice_planner *self) {
  double width = self->instance->containers[0].box.max.x;
  self->order.work = self->work / 2;
  double height = try_size(self, (snug_vec){width, ample_height(self, width)}).y;
  if (isinf(height)) {
    return;
  }
  self->order.work = LATTICE_STRIP_STEP_SHARE * self->work;
  double low = snug_max(self->area / width, height - self->lattice.largest);
  bisect(self, low, height, LATTICE_STRIP_BISECTIONS);
  for (int pass = 0; snug_lattice_may_retry(self, pass); pass++) {
    snug_lattice_vary_order(self, pass, self->copies, &self->order);
    try_size(self, (snug_vec){width, self->best.quality.cost * (1 - LATTICE_LEAST_GAIN)});
    self->order.required[0] = 0;
  }
}

void snug_lattice_solve_square_or_disc(snug_lattice_planner *self) {
  double filled_share = self->instance->goal == SNUG_DISC ? SNUG_PI / 4 : 1;
  double low = sqrt(self->area / filled_share) + 2 * self->instance->margin,
         growth = LATTICE_FIRST_GROWTH;
  self->order.any_top_does = true;
  self->order.work = self->work / LATTICE_SIZE_BISECTIONS;
  for (int step = 0; step < LATTICE_MOST_GROWTHS && snug_lattice_may_improve(self); step++) {
    double size = low * (1 + growth), used = try_size(self, (snug_vec){size, size}).y;
    if (!isinf(used)) {
      bisect(self, low, used, LATTICE_SIZE_BISECTIONS);
      return;
    }
    low = size;
    growth *= 2;
  }
}

void snug_lattice_solve_area(snug_lattice_planner *self) {
  const snug_container *container = &self->instance->containers[0];
  double width = snug_max(sqrt(self->area) / LATTICE_WIDTH_STEP, self->area / container->limit.y);
  width = snug_max(width, self->lattice.largest) + 2 * self->instance->margin;
  self->order.work = self->work / LATTICE_WIDTHS;
  double last = 0;
  for (int step = 0; step < LATTICE_WIDTHS && snug_lattice_may_improve(self); step++) {
    double tried = container->power_of_two ? snug_power_of_two_from(width) : width;
    tried = snug_min(tried, container->limit.x);
    if (tried != last) {
      try_size(self, (snug_vec){tried, ample_height(self, tried)});
    }
    last = tried;
    width *= LATTICE_WIDTH_STEP;
  }
}
