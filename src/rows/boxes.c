#include "rows/rows.h"

/* In coordinates from the disc's centre. */
typedef struct row {
  double x, end; /* where the next box goes, and where the row ends */
  double bottom;
  double above, below; /* how far from the centre the next row on each side begins */
} row;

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

bool snug_rows_of_boxes(const snug_rows *self, double radius, snug_layout *layout) {
  const snug_instance *instance = self->instance;
  /* Moving a layout rounds its coordinates, and rectangles are forgiven next to nothing. */
  double gap = instance->gap + SNUG_AREA_ROUNDING * (radius + instance->margin);
  row now = {0};
  for (int32_t rank = 0; rank < instance->item_count; rank++) {
    int32_t index = (int32_t)self->by_height[rank].index;
    const snug_item *item = &instance->items[index];
    snug_rows_item flat = self->items[index];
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
