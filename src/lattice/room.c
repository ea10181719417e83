#include "lattice/room.h"

/* More zones than this on one row leave the row empty. */
enum { MOST_CROSSINGS = 1024 };

static snug_lattice_span common_part(snug_lattice_span one, snug_lattice_span other) {
  return (snug_lattice_span){snug_max(one.low, other.low), snug_min(one.high, other.high)};
}

/* Where `from` + t `step` lies between `low` and `high`. */
static snug_lattice_span cross_range(double from, double step, double low, double high) {
  if (step == 0) {
    return from >= low && from <= high ? (snug_lattice_span){-INFINITY, INFINITY}
                                       : (snug_lattice_span){INFINITY, -INFINITY};
  }
  double to_low = (low - from) / step, to_high = (high - from) / step;
  return step > 0 ? (snug_lattice_span){to_low, to_high} : (snug_lattice_span){to_high, to_low};
}

static snug_lattice_span cross_box(snug_lattice_line line, snug_box box) {
  return common_part(cross_range(line.from.x, line.step.x, box.min.x, box.max.x),
                     cross_range(line.from.y, line.step.y, box.min.y, box.max.y));
}

snug_lattice_span snug_lattice_cross_room(snug_lattice_solver *self, const snug_lattice_room *room,
                                          const snug_lattice_form *form, snug_lattice_line line,
                                          double slack) {
  snug_lattice_span span = cross_box(line, snug_box_grown(snug_lattice_places(room, form), slack));
  self->field.work += LATTICE_WORK_A_ROW;
  for (int i = 0; room->radius > 0 && i < form->hull.count && span.low <= span.high; i++) {
    snug_vec centre = snug_sub(room->centre, form->hull.corners[i]);
    double radius = room->radius - form->outline.radius + slack;
    span = common_part(span, snug_lattice_cross_disc(line, centre, radius));
    self->field.work += LATTICE_WORK_A_DISC;
  }
  return span;
}

/* The copies of one form of a lattice, row by row. */
typedef struct tally {
  snug_lattice_form *form;
  snug_lattice_nofit obstacles;
  snug_lattice_visitor *visit;
  void *context;
  double count;
} tally;

static void take_run(tally *self, snug_lattice_line row, double first, double last) {
  if (first > last) {
    return;
  }
  double count = last - first + 1;
  self->count += count;
  for (int64_t i = 0; self->visit && (double)i < count; i++) {
    snug_vec place = snug_lattice_along(row, first + (double)i);
    self->visit(self->context, (snug_lattice_copy){self->form, place});
  }
}

static bool passes_by(snug_lattice_line line, snug_box box) {
  snug_vec half = snug_times(snug_box_size(box), 0.5);
  double aside = snug_cross(line.step, snug_sub(snug_add(box.min, half), line.from));
  return fabs(aside) > fabs(line.step.x) * half.y + fabs(line.step.y) * half.x;
}

/* Takes the whole numbers in `span` at which the row is clear of the obstacles. */
static void take_row(tally *self, snug_lattice_field *field, snug_lattice_line row,
                     snug_lattice_span span) {
  snug_lattice_span blocked[MOST_CROSSINGS];
  int count = 0;
  field->work += LATTICE_WORK_A_BLOCKER * self->obstacles.count;
  for (int i = 0; i < self->obstacles.count; i++) {
    const snug_lattice_zone *zone = &self->obstacles.zones[i];
    if (passes_by(row, zone->box)) {
      continue;
    }
    snug_lattice_span crossed = common_part(span, snug_lattice_cross_zone(row, zone, field->touch));
    field->work += LATTICE_WORK_A_ROW + LATTICE_WORK_A_SIDE * zone->count;
    if (ceil(crossed.low) > crossed.high) {
      continue;
    }
    if (count == MOST_CROSSINGS) {
      return;
    }
    int place = count++;
    for (; place > 0 && blocked[place - 1].low > crossed.low; place--) {
      blocked[place] = blocked[place - 1];
    }
    blocked[place] = crossed;
    field->work += LATTICE_WORK_A_BOX * (count - place);
  }
  double next = ceil(span.low);
  for (int i = 0; i < count; i++) {
    take_run(self, row, next, ceil(blocked[i].low) - 1);
    next = snug_max(next, floor(blocked[i].high) + 1);
  }
  take_run(self, row, next, floor(span.high));
}

/* The numbers of the rows that meet a box, where row 0 is `first`. */
static snug_lattice_span rows_in(snug_box box, snug_lattice_line first, snug_vec rise) {
  double area = snug_cross(first.step, rise);
  snug_vec size = snug_box_size(box);
  snug_vec middle = snug_sub(snug_add(box.min, snug_times(size, 0.5)), first.from);
  double centre = snug_cross(first.step, middle) / area;
  double half = (fabs(first.step.x) * size.y + fabs(first.step.y) * size.x) / (2 * fabs(area));
  return (snug_lattice_span){floor(centre - half), ceil(centre + half)};
}

double snug_lattice_count(snug_lattice_solver *self, const snug_lattice_room *room,
                          const snug_lattice *lattice, snug_lattice_visitor *visit, void *context) {
  tally copies = {.visit = visit, .context = context};
  for (int f = 0; f < lattice->motif.count; f++) {
    copies.form = lattice->motif.forms[f];
    copies.obstacles = snug_lattice_obstacles_of(self, room->container, copies.form);
    snug_lattice_line first = {lattice->places[f], lattice->period};
    snug_lattice_span rows = rows_in(snug_lattice_places(room, copies.form), first, lattice->rise);
    self->field.work += LATTICE_WORK_A_ROW;
    if (!(rows.high - rows.low < LATTICE_MOST_ROWS)) {
      continue;
    }
    for (int j = 0; j <= rows.high - rows.low; j++) {
      snug_lattice_line row = {snug_add(first.from, snug_times(lattice->rise, rows.low + j)),
                               first.step};
      snug_lattice_span span =
          snug_lattice_cross_room(self, room, copies.form, row, self->field.touch);
      if (span.low <= span.high) {
        take_row(&copies, &self->field, row, span);
      }
    }
  }
  return copies.count;
}
