#include "lattice/sheet.h"

#include "lattice/gaps.h"

/* Puts a lattice's copies on a sheet, less the surplus, which comes out of the topmost. */
typedef struct band {
  snug_lattice_sheet *sheet;
  double surplus, short_top, top;
} band;

static void put_in_band(void *context, snug_lattice_copy copy) {
  band *self = context;
  double top = copy.place.y + copy.form->box.max.y;
  if (self->surplus > 0 && top > self->short_top) {
    self->surplus--;
    return;
  }
  self->top = snug_max(self->top, top);
  snug_lattice_put(self->sheet, copy);
}

/* Returns the top of the band, or minus infinity if it is empty. */
static double add_band(snug_lattice_solver *self, int item, snug_lattice_request request,
                       snug_lattice_sheet *sheet) {
  snug_lattice_choice *choice = &sheet->choices[item];
  snug_lattice_choose(self, &self->kinds[item], request, choice);
  /* A surplus far beyond the sheet's room would take long to pass over. */
  if (choice->count == 0 || choice->count > SNUG_MOST_COPIES) {
    return -INFINITY;
  }
  band copies = {sheet, choice->count - request.wanted, choice->short_top, -INFINITY};
  request.room.box.max.y = choice->top;
  snug_lattice_count(self, &request.room, &choice->lattice, put_in_band, &copies);
  self->field.work += LATTICE_WORK_A_COPY * choice->count;
  return copies.top;
}

void snug_lattice_pack(snug_lattice_solver *self, snug_lattice_room room,
                       const snug_lattice_order *order, snug_lattice_sheet *sheet) {
  int kinds = self->instance->item_count, bands = 0;
  sheet->count = 0;
  for (int item = 0; item < kinds; item++) {
    sheet->placed[item] = 0;
    bands += (order->required[item] > 0) + (order->wanted[item] > order->required[item]);
  }
  double work = order->work / snug_max(bands, 1);
  snug_lattice_room above = room, below = room;
  below.box.max.y = room.box.min.y;
  for (int step = 0; step < 2 * kinds; step++) {
    int item = order->items[step % kinds];
    double target = step < kinds ? order->required[item] : order->wanted[item];
    if (sheet->placed[item] >= target) {
      continue;
    }
    if (below.box.max.y < room.box.max.y) {
      snug_lattice_fill_gaps(self, &below, item, target, work, sheet);
    }
    snug_lattice_request request = {above, target - sheet->placed[item],
                                    --bands == 0 && order->any_top_does, work};
    if (request.wanted > 0 && above.box.min.y < above.box.max.y) {
      double top = add_band(self, item, request, sheet);
      above.box.min.y = snug_max(above.box.min.y, top + self->instance->gap);
      below.box.max.y = snug_max(below.box.max.y, top);
    }
    if (sheet->placed[item] < target) {
      /* The lattice has reached the top, so only gaps are left, for this kind and the rest. */
      snug_lattice_fill_gaps(self, &room, item, target, work, sheet);
      if (sheet->placed[item] > 0) {
        above.box.min.y = below.box.max.y = room.box.max.y;
      }
    }
  }
}
