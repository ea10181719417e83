/* Circles in staggered rows, which for equal ones is the hexagonal lattice. A row's places lie one
 * pitch apart, and a staggered row keeps the pitch of the last, shifted by half. Once the circles
 * have become too small for that to pay, a row lies clear of the last and takes a new pitch. */
#include "rows/rows.h"
#include "rows/tuning.h"

/* In coordinates from the disc's centre. The places are at `shift` plus whole pitches. */
typedef struct row {
  double y, shift, pitch;
  double diameter; /* of its largest circle, with the gap */
} row;

/* `side` is 1 above the last row, and -1 below it. */
static row next_row(row last, double diameter, double side) {
  double apart = (last.diameter + diameter) / 2, half = last.pitch / 2;
  if (diameter < ROWS_ALIKE * last.pitch) {
    return (row){last.y + side * apart, 0, diameter, diameter};
  }
  double rise = sqrt(apart * apart - half * half);
  return (row){last.y + side * rise, last.shift + half, last.pitch, diameter};
}

bool snug_rows_staggered(const snug_rows *self, double radius, snug_layout *layout) {
  const snug_instance *instance = self->instance;
  row top = {0}, bottom = {0}, now = {0};
  double place = 1, last_place = 0;
  for (int32_t rank = 0; rank < instance->item_count; rank++) {
    int32_t index = (int32_t)self->by_height[rank].index;
    const snug_item *item = &instance->items[index];
    double diameter = 2 * item->shape.radius + instance->gap, reach = radius - item->shape.radius;
    for (int32_t copy = 0; copy < item->count; copy++) {
      while (place > last_place) {
        if (now.pitch == 0) {
          snug_vec offset = snug_times(self->offset, diameter);
          now = top = bottom = (row){offset.y, offset.x, diameter, diameter};
        } else if (top.y + top.diameter / 2 < bottom.diameter / 2 - bottom.y) {
          now = top = next_row(top, diameter, 1);
        } else {
          now = bottom = next_row(bottom, diameter, -1);
        }
        if (fabs(now.y) > reach) {
          return false;
        }
        double half_length = sqrt(reach * reach - now.y * now.y);
        place = ceil((-half_length - now.shift) / now.pitch);
        last_place = floor((half_length - now.shift) / now.pitch);
      }
      if (layout) {
        snug_vec centre = {radius + now.shift + place * now.pitch, radius + now.y};
        snug_layout_add(
            layout, (snug_placement){index, .position = centre, .angle = self->items[index].angle});
      }
      place++;
    }
  }
  return true;
}
