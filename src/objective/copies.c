/* Numbers the copies, works out their centroids, and converts between numbered layouts and plain
 * ones. */
#include "objective/copies.h"

#include "geom/tolerance.h"
#include "search/layout.h"

#include <string.h>

int32_t snug_numbered_count(const snug_instance *instance, int32_t item) {
  const snug_item *own = &instance->items[item];
  if (own->count != SNUG_ANY_COUNT) {
    return own->count;
  }
  double by_area = instance->containers[0].area / snug_shape_area(&own->shape);
  double most = snug_min(floor(by_area * (1 + SNUG_SAME_SUM)), SNUG_MOST_COPIES);
  return (int32_t)snug_max(most, snug_max(own->min_count, 1));
}

static snug_vec region_centroid(const snug_region *region) {
  /* Each piece is two triangles. Measuring from a corner keeps a far-off shape's digits. */
  snug_vec origin = region->pieces[0].corners[0], moment = {0, 0};
  double total = 0;
  for (int i = 0; i < region->piece_count; i++) {
    const snug_vec *corners = region->pieces[i].corners;
    snug_vec a = snug_sub(corners[0], origin);
    for (int corner = 1; corner <= 2; corner++) {
      snug_vec b = snug_sub(corners[corner], origin), c = snug_sub(corners[corner + 1], origin);
      double twice_area = snug_cross(snug_sub(b, a), snug_sub(c, a));
      moment = snug_add(moment, snug_times(snug_add(a, snug_add(b, c)), twice_area));
      total += twice_area;
    }
  }
  return (snug_vec){origin.x + moment.x / (3 * total), origin.y + moment.y / (3 * total)};
}

snug_vec snug_shape_centroid(const snug_shape *shape) {
  if (shape->kind == SNUG_POLYGON || shape->kind == SNUG_MASK) {
    return region_centroid(shape->region);
  }
  return shape->kind == SNUG_RECT ? snug_times(shape->size, 0.5) : (snug_vec){0, 0};
}

void snug_copy_turn(snug_copy *copy, const snug_shape *shape, double angle) {
  copy->placement.angle = angle;
  if (shape->kind == SNUG_RECT) {
    snug_vec turn = snug_turn(angle), size = shape->size;
    double cosine = fabs(turn.x), sine = fabs(turn.y);
    snug_vec sides = {size.x * cosine + size.y * sine, size.x * sine + size.y * cosine};
    copy->extent = (snug_box){.max = sides};
    copy->to_centre = snug_times(sides, 0.5);
    return;
  }
  snug_pose pose = snug_shape_pose(shape, (snug_vec){0, 0}, angle);
  copy->extent = snug_shape_box(shape, pose);
  copy->to_centre = snug_apply(pose, snug_shape_centroid(shape));
}

bool snug_copies_init(snug_arena *arena, const snug_instance *instance, snug_copies *self) {
  int32_t *first = SNUG_NEW(arena, int32_t, (size_t)instance->item_count + 1);
  if (!first) {
    return false;
  }
  for (int32_t item = 0; item < instance->item_count; item++) {
    first[item + 1] = first[item] + snug_numbered_count(instance, item);
    if (first[item + 1] > SNUG_MOST_COPIES) {
      return false;
    }
  }
  int32_t count = first[instance->item_count];
  bool has_bins = instance->goal == SNUG_BINS;
  *self = (snug_copies){.instance = instance,
                        .count = count,
                        .first = first,
                        .copies = SNUG_NEW(arena, snug_copy, (size_t)count),
                        .bin_count = has_bins ? 0 : 1};
  self->bins = SNUG_NEW(arena, int32_t, snug_bin_room(self));
  if (!self->copies || !self->bins) {
    return false;
  }
  for (int32_t item = 0; item < instance->item_count; item++) {
    snug_copy copy = {.placement = {.item = item, .bin = SNUG_LEFT_OUT}};
    snug_copy_turn(&copy, &instance->items[item].shape, 0);
    for (int32_t number = first[item]; number < first[item + 1]; number++) {
      self->copies[number] = copy;
    }
  }
  return true;
}

void snug_copies_assign(snug_copies *to, const snug_copies *from) {
  memcpy(to->copies, from->copies, (size_t)from->count * sizeof *to->copies);
  memcpy(to->bins, from->bins, (size_t)from->bin_count * sizeof *to->bins);
  to->bin_count = from->bin_count;
  to->size = from->size;
}

/* The item's first copy that is left out, or the end of its copies. The placed ones come first. */
static int32_t first_left_out(const snug_copies *self, int32_t item) {
  int32_t low = self->first[item], high = self->first[item + 1];
  while (low < high) {
    int32_t middle = (low + high) / 2;
    if (snug_copy_is_placed(&self->copies[middle])) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

void snug_copies_read(snug_copies *self, const snug_layout *layout) {
  for (int32_t number = 0; number < self->count; number++) {
    self->copies[number].placement.bin = SNUG_LEFT_OUT;
  }
  for (size_t i = 0; i < layout->count; i++) {
    const snug_placement *placement = &layout->placements[i];
    int32_t number = first_left_out(self, placement->item);
    if (number < self->first[placement->item + 1]) {
      snug_copies_place(self, number, placement->position, placement->angle, placement->bin);
    }
  }
  if (self->instance->goal == SNUG_BINS) {
    self->bin_count = (int32_t)snug_min((double)layout->bin_count, (double)snug_bin_room(self));
    for (int32_t bin = 0; bin < self->bin_count; bin++) {
      self->bins[bin] = layout->bins[bin];
    }
  }
  self->size = layout->size;
  snug_copies_measure(self);
}

static bool write_bins_in_use(const snug_copies *self, snug_arena *arena, snug_layout *layout) {
  /* First whether each bin holds anything, and then its new number. */
  int32_t *numbers = SNUG_NEW(arena, int32_t, (size_t)self->bin_count);
  if (!numbers) {
    return false;
  }
  for (size_t i = 0; i < layout->count; i++) {
    numbers[layout->placements[i].bin] = 1;
  }
  for (int32_t bin = 0; bin < self->bin_count; bin++) {
    if (numbers[bin]) {
      numbers[bin] = (int32_t)layout->bin_count;
      snug_layout_open_bin(layout, self->bins[bin]);
    }
  }
  for (size_t i = 0; i < layout->count; i++) {
    layout->placements[i].bin = numbers[layout->placements[i].bin];
  }
  return true;
}

bool snug_write_copies(const void *source, snug_arena *arena, snug_layout *layout) {
  const snug_copies *self = source;
  if (!snug_layout_init(arena, (size_t)self->count, (size_t)self->bin_count, layout)) {
    return false;
  }
  for (int32_t number = 0; number < self->count; number++) {
    if (snug_copy_is_placed(&self->copies[number])) {
      layout->placements[layout->count++] = self->copies[number].placement;
    }
  }
  if (self->instance->goal == SNUG_DISC) {
    snug_vec fixed = self->instance->containers->box.max;
    layout->size = isinf(fixed.x) ? self->size : fixed;
  }
  return self->instance->goal != SNUG_BINS || write_bins_in_use(self, arena, layout);
}

snug_vec snug_size_used(const snug_instance *instance, snug_vec reach) {
  const snug_container *container = &instance->containers[0];
  snug_vec size = {snug_max(reach.x + instance->margin, instance->least_size.x),
                   snug_max(reach.y + instance->margin, instance->least_size.y)};
  if (instance->goal == SNUG_DISC) {
    size = snug_times(size, 2); /* The reach is from the centre. */
  } else if (instance->goal == SNUG_STRIP) {
    size.x = container->box.max.x;
  } else if (instance->goal == SNUG_SQUARE) {
    size.x = size.y = snug_max(size.x, size.y);
  }
  if (container->power_of_two) {
    size = (snug_vec){snug_power_of_two_from(size.x), snug_power_of_two_from(size.y)};
  }
  return size;
}

void snug_copies_measure(snug_copies *self) {
  if (self->instance->goal == SNUG_DISC) {
    return; /* Boxes say nothing of a disc, so it keeps the size that it has. */
  }
  snug_box all = snug_box_empty();
  for (int32_t number = 0; number < self->count; number++) {
    if (snug_copy_is_placed(&self->copies[number])) {
      all = snug_box_union(all, snug_copy_box(&self->copies[number]));
    }
  }
  self->size = isinf(all.max.x) ? (snug_vec){0, 0} : snug_size_used(self->instance, all.max);
}
