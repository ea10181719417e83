#include "smooth/moves.h"

enum { DISC_STEPS = 120 };
static const double FIRST_DENSITY = 0.8;

static void size_container(snug_model *self) {
  double area = 0, longest = 0, border = 2 * self->forms->margin;
  for (int i = 0; i < self->now.count; i++) {
    const snug_form *form = snug_body_form(self, i);
    area += (form->area + SNUG_PI * self->forms->gap * form->radius) / FIRST_DENSITY;
    longest = snug_max(longest, form->radius);
  }
  for (int i = 0; i < self->room->fixture_count; i++) {
    area += snug_min(self->room->fixtures[i].form.area, area / self->room->fixture_count);
  }
  double stretch = self->forms->instance->goal == SNUG_AREA ? pow(2, 2 * snug_chance(self) - 1) : 1;
  double width = snug_min(snug_max(sqrt(area) * stretch, area / self->room->limit.y),
                          self->room->limit.x - border);
  self->now.values[0] =
      border + snug_max(longest, self->forms->instance->goal == SNUG_STRIP
                                     ? area / snug_max(1, self->room->size.x - border)
                                     : width);
  self->now.values[1] = border + snug_max(longest, area / snug_max(1, width));
}

/* Rows, usually staggered, with a random choice of places left empty. Half the time they are
 * columns. */
static void place_on_lattice(snug_model *self, snug_box inner) {
  bool upright = snug_chance(self) < 0.5, staggered = snug_chance(self) < 0.85,
       short_rows = staggered && snug_chance(self) < 0.5;
  snug_vec size = snug_box_size(inner), span = upright ? (snug_vec){size.y, size.x} : size;
  int count = self->now.count;
  double wanted = sqrt(count * (span.y + 2) / (span.x + 2) / (staggered ? 0.866 : 1)) +
                  2.4 * (snug_chance(self) - 0.5);
  int rows = (int)snug_max(1, snug_min(count, round(wanted))),
      columns = (count + (short_rows ? rows / 2 : 0) + rows - 1) / rows;
  int places = rows * columns - (short_rows ? rows / 2 : 0), body = 0,
      offset = (int)snug_random_below(&self->random, (uint32_t)count);
  double pitch = span.x / snug_max(1, columns - (staggered && !short_rows ? 0.5 : 1));
  for (int row = 0; row < rows; row++) {
    for (int column = 0; column < columns - (short_rows && row % 2); column++, places--) {
      if (snug_chance(self) * places < count - body) {
        snug_vec at = {pitch * (column + (staggered && row % 2 ? 0.5 : 0)),
                       span.y * row / snug_max(1, rows - 1)};
        double *values = snug_body_values(self, (offset + body++) % count);
        values[0] = inner.min.x + (upright ? at.y : at.x) + 0.02 * snug_chance(self);
        values[1] = inner.min.y + (upright ? at.x : at.y) + 0.02 * snug_chance(self);
      }
    }
  }
}

void snug_scatter(snug_model *self) {
  size_container(self);
  snug_box walls = snug_model_walls(self, self->now.values);
  snug_vec size = snug_box_size(walls), inset = {snug_min(self->forms->margin + 1, size.x / 2),
                                                 snug_min(self->forms->margin + 1, size.y / 2)};
  snug_box inner = {snug_add(walls.min, inset), snug_sub(walls.max, inset)};
  double smallest = INFINITY, largest = 0;
  for (int i = 0; i < self->now.count; i++) {
    snug_body_values(self, i)[0] = inner.min.x + snug_chance(self) * snug_box_size(inner).x;
    snug_body_values(self, i)[1] = inner.min.y + snug_chance(self) * snug_box_size(inner).y;
    snug_turn_body(self, i);
    smallest = snug_min(smallest, snug_body_form(self, i)->radius);
    largest = snug_max(largest, snug_body_form(self, i)->radius);
  }
  if (largest < 1.2 * smallest && snug_chance(self) < (self->now.count > 50 ? 0.9 : 0.5)) {
    place_on_lattice(self, inner);
  }
}

typedef struct disc {
  snug_vec centre;
  double share; /* its radius, at a scale of 1 */
} disc;

/* Pushes the discs apart and inside, and grows them while they barely overlap. Returns their scale.
 */
static double grow_discs(snug_model *self, disc *discs, int count, int steps) {
  snug_vec size = self->room->size;
  double scale = 0.3 * sqrt(size.x * size.y / SNUG_PI);
  for (int step = 0; step < steps; step++) {
    double worst = 0;
    for (disc *one = discs; one < discs + count; one++) {
      double radius = scale * one->share;
      for (disc *other = discs; other < one; other++) {
        snug_vec between = snug_sub(other->centre, one->centre);
        double length = snug_length(between) + 1e-9,
               depth = snug_max(0, radius + scale * other->share - length);
        one->centre = snug_sub(one->centre, snug_times(between, 0.5 * depth / length));
        other->centre = snug_add(other->centre, snug_times(between, 0.5 * depth / length));
        worst = snug_max(worst, depth / radius);
      }
      snug_vec reach = {snug_min(radius, size.x / 2), snug_min(radius, size.y / 2)};
      one->centre = (snug_vec){snug_max(reach.x, snug_min(size.x - reach.x, one->centre.x)),
                               snug_max(reach.y, snug_min(size.y - reach.y, one->centre.y))};
    }
    scale = snug_min(sqrt(size.x * size.y / SNUG_PI), scale * (worst < 0.05 ? 1.03 : 0.99));
  }
  self->work += 10.0 * steps * count * count;
  return scale;
}

void snug_start_clusters(snug_model *self, bool in_full) {
  int count = self->forms->instance->cluster_count;
  disc discs[SNUG_MOST_CLUSTERS] = {0};
  double area = 0;
  for (int i = 0; i < self->now.count; i++) {
    discs[snug_body_cluster(self, i)].share += snug_body_form(self, i)->area;
    area += snug_body_form(self, i)->area;
  }
  for (disc *one = discs; one < discs + count; one++) {
    one->share = sqrt(one->share / area);
    one->centre.x = snug_chance(self) * self->room->size.x;
    one->centre.y = snug_chance(self) * self->room->size.y;
  }
  double scale = grow_discs(
      self, discs, count,
      in_full || count > 6 ? DISC_STEPS : 2 + (int)(DISC_STEPS * pow(snug_chance(self), 2)));
  for (int high = 1; high < count; high++) {
    for (int low = 0; low < high; low++) {
      snug_vec between = snug_sub(discs[high].centre, discs[low].centre);
      snug_vec point =
          snug_add(discs[low].centre,
                   snug_times(between, discs[low].share / (discs[low].share + discs[high].share)));
      double angle = atan2(between.y, between.x),
             *line = self->now.values + snug_cluster_line(low, high);
      line[0] = angle * self->lever;
      line[1] = snug_dot(snug_sub(point, snug_times(self->room->size, 0.5)),
                         (snug_vec){cos(angle), sin(angle)});
    }
  }
  for (int i = 0; i < self->now.count; i++) {
    const disc *own = &discs[snug_body_cluster(self, i)];
    double angle = 2 * SNUG_PI * snug_chance(self),
           reach = scale * own->share * sqrt(snug_chance(self));
    snug_body_values(self, i)[0] = own->centre.x + reach * cos(angle);
    snug_body_values(self, i)[1] = own->centre.y + reach * sin(angle);
    snug_turn_body(self, i);
  }
  double pressure = self->pressure;
  self->now.values[0] = self->now.values[1] = self->pressure = 0;
  for (int stage = 1; stage < 3; stage++) {
    self->growth = 0.4 * stage;
    self->listed = false;
    snug_relax(self, 0);
  }
  self->growth = 1;
  self->listed = false;
  self->pressure = pressure;
}
