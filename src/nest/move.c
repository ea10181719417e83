#include "nest/move.h"

#include "nest/contacts.h"

/* Lengths, as shares of the part's shorter side. */
static const double ALIKE = 0.05, OVERHANG = 0.1, FIRST_STEP = 0.25, ROUGH_STEP = 0.04,
                    FINE_STEP = 0.01;

enum { NEAR_SAMPLES = 16, FAR_SAMPLES = 24, KEPT = 2 };
enum { MOST_ANGLES = 8, MOST_CONTACTS = 48, MOST_STEPS = 400 };

typedef struct candidate {
  snug_spot spot;
  double cost;
} candidate;

typedef struct mover {
  snug_table *table;
  int part;
  const snug_kind *kind;
  double length;      /* of the part's shorter side */
  double spare_angle; /* that the table's spare figure has */
  candidate kept[KEPT];
} mover;

static const snug_figure *figure_at(mover *self, double angle) {
  snug_table *table = self->table;
  if (angle == table->bodies[self->part].turned_to) {
    return &table->bodies[self->part].figure;
  }
  if (angle != self->spare_angle) {
    snug_figure_turn(&self->kind->figure, angle, &table->spare);
    self->spare_angle = angle;
    table->work += 20 + 6 * table->spare.quad_count;
  }
  return &table->spare;
}

/* Where the figure's origin may lie. One too large for the sheet is held at its middle. */
static snug_box range_of(const snug_table *table, const snug_figure *figure, int sheet) {
  snug_box room = snug_table_room(table, sheet);
  snug_vec low = snug_sub(room.min, figure->box.min), high = snug_sub(room.max, figure->box.max),
           middle = snug_times(snug_add(low, high), 0.5);
  return (snug_box){{snug_min(low.x, middle.x), snug_min(low.y, middle.y)},
                    {snug_max(high.x, middle.x), snug_max(high.y, middle.y)}};
}

static candidate try_spot(mover *self, snug_spot spot, double limit) {
  const snug_figure *figure = figure_at(self, spot.angle);
  snug_box range = range_of(self->table, figure, spot.sheet);
  spot.at = (snug_vec){snug_max(range.min.x, snug_min(spot.at.x, range.max.x)),
                       snug_max(range.min.y, snug_min(spot.at.y, range.max.y))};
  snug_trial trial = {self->part, spot.sheet, figure, spot.at};
  return (candidate){spot, self->table->kernels.cost(self->table, &trial, limit)};
}

static bool are_alike(const mover *self, snug_spot a, snug_spot b) {
  double near = ALIKE * self->length;
  return a.sheet == b.sheet && a.angle == b.angle && fabs(a.at.x - b.at.x) < near &&
         fabs(a.at.y - b.at.y) < near;
}

/* Keeps the best few that differ from each other. */
static void sample(mover *self, snug_spot spot) {
  int last = KEPT - 1, at = last;
  candidate found = try_spot(self, spot, self->kept[last].cost);
  if (found.cost >= self->kept[last].cost) {
    return;
  }
  for (int i = last - 1; i >= 0; i--) {
    at = are_alike(self, found.spot, self->kept[i].spot) ? i : at;
  }
  if (found.cost < self->kept[at].cost) {
    for (; at > 0 && found.cost < self->kept[at - 1].cost; at--) {
      self->kept[at] = self->kept[at - 1];
    }
    self->kept[at] = found;
  }
}

/* Half of a spinning part's angles are quarter turns from the walls or from another part. */
static double random_angle(mover *self) {
  snug_table *table = self->table;
  const snug_angles *angles = self->kind->item->angles;
  if (!self->kind->spins) {
    return angles->degrees[snug_pick(table, angles->count)];
  }
  const double bases[] = {0, self->kind->fitting,
                          table->plan.spots[snug_pick(table, table->stock->part_count)].angle};
  int choice = snug_pick(table, 6);
  return choice < 3 && !isnan(bases[choice])
             ? snug_angle_wrap(bases[choice] + 90 * snug_pick(table, 4))
             : 360 * snug_chance_at(table);
}

static snug_vec random_point(snug_table *table, snug_box box) {
  snug_vec size = snug_box_size(box);
  double x = snug_chance_at(table), y = snug_chance_at(table);
  return (snug_vec){box.min.x + x * size.x, box.min.y + y * size.y};
}

static void sample_at_angle(mover *self, snug_spot now, double angle, int near, int far) {
  snug_table *table = self->table;
  snug_box around = snug_box_moved(table->bodies[self->part].figure.box, now.at);
  for (int i = 0; i < near && now.sheet != SNUG_LEFT_OUT && self->kept[0].cost > 0; i++) {
    sample(self, (snug_spot){random_point(table, around), angle, now.sheet});
  }
  for (int i = 0; i < far && self->kept[0].cost > 0; i++) {
    int sheet = snug_pick(table, table->plan.sheet_count);
    /* Some samples fall outside, and so end against a wall. */
    snug_box range =
        snug_box_grown(range_of(table, figure_at(self, angle), sheet), OVERHANG * self->length);
    sample(self, (snug_spot){random_point(table, range), angle, sheet});
  }
}

static void sample_all(mover *self, snug_spot now) {
  const snug_angles *angles = self->kind->item->angles;
  bool few = !self->kind->spins && angles->count <= MOST_ANGLES;
  int count = self->kind->figure.radius > 0 ? 1 : few ? angles->count : MOST_ANGLES;
  int first = snug_pick(self->table, count);
  for (int i = 0; i < count && self->kept[0].cost > 0; i++) {
    double angle = few ? angles->degrees[(first + i) % count] : i ? random_angle(self) : now.angle;
    sample_at_angle(self, now, angle, NEAR_SAMPLES / count, FAR_SAMPLES / count);
  }
}

/* Compass search from a step of `first` down to one of `last`, both shares of the part's length. */
static candidate descend(mover *self, candidate best, double first, double last) {
  static const snug_vec WAYS[] = {{1, 0}, {0, 1}, {0.75, 0.75}, {0.75, -0.75}, {0, 0}};
  const int turning = 4, way_count = self->kind->spins ? 5 : 4;
  double step = first * self->length;
  int way = snug_pick(self->table, way_count);
  for (int i = 0; step > last * self->length && best.cost > 0 && i < MOST_STEPS; i++) {
    double before = best.cost;
    for (int side = 0; side < 2 && best.cost == before; side++) {
      snug_spot spot = best.spot;
      step = -step;
      spot.at = snug_add(spot.at, snug_times(WAYS[way], step));
      if (way == turning) {
        spot.angle = snug_angle_wrap(spot.angle + step / self->kind->figure.span * 180 / SNUG_PI);
      }
      candidate found = try_spot(self, spot, best.cost);
      best = found.cost < best.cost ? found : best;
    }
    step = fabs(step) * (best.cost < before ? 1.1 : 0.7);
    way = best.cost < before ? way : (way + 1) % way_count;
  }
  return best;
}

/* Steps out of the shallow overlaps exactly, which no search by steps can. */
static candidate snap(mover *self, candidate best, double reach) {
  snug_contact list[MOST_CONTACTS];
  snug_contacts contacts = {list, 0, MOST_CONTACTS};
  snug_trial trial = {self->part, best.spot.sheet, figure_at(self, best.spot.angle), best.spot.at};
  snug_list_contacts(self->table, &trial, reach, 0, &contacts);
  snug_vec shift = {0, 0};
  bool moved = true;
  for (int sweep = 0; sweep < 8 && moved; sweep++) {
    moved = false;
    for (const snug_contact *contact = list; contact < list + contacts.count; contact++) {
      double depth = contact->depth - snug_dot(contact->way, shift);
      if (contact->depth < reach && depth > self->table->stock->touch / 2) {
        /* Overshooting ends the zigzag in a corner; the first sweeps are exact, for exact fits. */
        shift = snug_add(shift, snug_times(contact->way, sweep < 2 ? depth : 1.5 * depth));
        moved = true;
      }
    }
    self->table->work += 2 * contacts.count;
  }
  snug_spot spot = {snug_add(best.spot.at, shift), best.spot.angle, best.spot.sheet};
  candidate found = try_spot(self, spot, best.cost);
  return found.cost < best.cost ? found : best;
}

double snug_move_part(snug_table *table, int part) {
  const snug_kind *kind = snug_kind_of(table->stock, part);
  snug_vec size = snug_box_size(kind->figure.box);
  mover self = {table, part, kind, snug_min(size.x, size.y), NAN, {{.cost = 0}}};
  snug_spot now = table->plan.spots[part];
  for (int i = 0; i < KEPT; i++) {
    self.kept[i] = (candidate){now, INFINITY};
  }
  if (now.sheet != SNUG_LEFT_OUT) {
    sample(&self, now);
  }
  sample_all(&self, now);
  candidate best = self.kept[0];
  for (int i = 0; i < KEPT && best.cost > 0 && !isinf(self.kept[i].cost); i++) {
    candidate found = descend(&self, self.kept[i], FIRST_STEP, ROUGH_STEP);
    best = found.cost < best.cost ? found : best;
  }
  best = descend(&self, best, ROUGH_STEP, FINE_STEP);
  if (best.cost > 0) {
    best = snap(&self, best, ROUGH_STEP * self.length);
  }
  snug_table_place(table, part, best.spot);
  return best.cost;
}
