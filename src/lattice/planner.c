#include "lattice/planner.h"

#include "search/layout.h"

#include <string.h>

snug_lattice_room snug_lattice_room_of(const snug_lattice_planner *self, int number,
                                       snug_vec size) {
  const snug_container *container = &self->instance->containers[number];
  double margin = self->instance->margin, radius = container->radius;
  radius = self->instance->goal == SNUG_DISC ? size.x / 2 : radius;
  snug_box box = container->box;
  box.max.x = isinf(box.max.x) ? size.x : box.max.x;
  box.max.y = isinf(box.max.y) ? size.y : box.max.y;
  return (snug_lattice_room){number,
                             snug_box_grown(box, -margin),
                             {radius, radius},
                             radius > 0 ? snug_max(radius - margin, SNUG_TINY) : 0};
}

static snug_placement placement_of(const snug_lattice_planner *self, snug_lattice_copy copy) {
  snug_vec position = snug_add(copy.place, copy.form->to_position);
  if (self->lattice.kinds[copy.form->item].whole_cells) {
    position = (snug_vec){round(position.x) + 0.0, round(position.y) + 0.0};
  }
  return (snug_placement){copy.form->item, 0, position, copy.form->angle};
}

void snug_lattice_write_sheet(snug_lattice_planner *self) {
  for (size_t i = 0; i < self->sheet.count; i++) {
    snug_layout_add(&self->layout, placement_of(self, self->sheet.copies[i]));
  }
  self->lattice.field.work += LATTICE_WORK_A_COPY * (double)self->sheet.count;
}

bool snug_lattice_take_if_better(snug_lattice_planner *self, snug_quality quality) {
  if (self->lattice.arena.failed || !snug_quality_beats(quality, self->best.quality)) {
    return false;
  }
  self->layout.count = 0;
  snug_lattice_write_sheet(self);
  return true;
}

void snug_lattice_offer_sheet(snug_lattice_planner *self, snug_quality quality) {
  if (snug_lattice_take_if_better(self, quality)) {
    snug_best_record(&self->best, quality);
  }
}

bool snug_lattice_may_improve(snug_lattice_planner *self) {
  return snug_lattice_goes_on(&self->lattice, INFINITY) && !snug_best_is_optimal(&self->best);
}

bool snug_lattice_may_retry(snug_lattice_planner *self, int pass) {
  return pass < LATTICE_RETRIES && snug_lattice_may_improve(self) &&
         self->lattice.field.work + self->order.work <= self->end;
}

void snug_lattice_vary_order(snug_lattice_planner *self, int pass, double copies,
                             snug_lattice_order *order) {
  memset(self->sheet.choices, 0, sizeof self->sheet.choices);
  if (pass % 2 == 1 && self->instance->item_count == 1) {
    double second = LATTICE_SECOND_BAND * sqrt(copies) * snug_random_unit(&self->lattice.random);
    order->required[0] = snug_max(order->required[0], floor(copies - second));
  }
}
