/* Chooses the unit by visiting all of an instance's lengths several times. One visit finds how many
 * `parts` the length 1 must have for every length to be a whole number of parts, reading them as
 * decimals or else as fractions. The next finds their greatest common divisor, the `step`. If
 * neither reading works, the unit is as fine as 64-bit sums allow, and lengths are rounded. */
#include "geom/units.h"

#include "geom/tolerance.h"

/* The most units in one length, and in one length of every copy together. */
static const double MOST_UNITS = 0x1p40, MOST_UNITS_IN_ALL = 0x1p60;
static const double LARGEST_EXACT_POWER_OF_TEN = 1e22;
/* A length that needs a larger denominator is not taken for a fraction. */
static const double LARGEST_DENOMINATOR = 1e6;
static const double DIVISIBLE_UP_TO_16 = 720720;

typedef struct unit_search {
  double longest;    /* of all lengths */
  double most_parts; /* with more, the longest length would have too many units */
  double parts;      /* these two are as in snug_units, for the lengths visited so far */
  int64_t step;
} unit_search;

/* Returns false to give up. */
typedef bool length_visitor(unit_search *self, double length);

static bool visit_pair(unit_search *self, length_visitor *visit, snug_vec lengths) {
  return (isinf(lengths.x) || visit(self, fabs(lengths.x))) &&
         (isinf(lengths.y) || visit(self, fabs(lengths.y)));
}

/* The lengths of a shape that an exact fit can depend on. */
static bool visit_shape(unit_search *self, length_visitor *visit, const snug_shape *shape) {
  if (shape->kind == SNUG_RECT) {
    return visit_pair(self, visit, shape->size);
  }
  if (shape->kind == SNUG_CIRCLE || shape->kind == SNUG_ELLIPSE) {
    return visit_pair(self, visit, snug_box_size(snug_shape_turned_box(shape, 0)));
  }
  bool going = true;
  for (int i = 0; going && i < shape->region->piece_count; i++) {
    const snug_vec *corners = shape->region->pieces[i].corners;
    snug_vec upright_sides = {corners[0].x == corners[3].x ? corners[0].x : 0,
                              corners[1].x == corners[2].x ? corners[1].x : 0};
    going = visit_pair(self, visit, upright_sides) &&
            visit_pair(self, visit, (snug_vec){corners[0].y, corners[3].y});
  }
  return going;
}

static bool visit_container(unit_search *self, length_visitor *visit,
                            const snug_container *container) {
  bool going = visit_pair(self, visit, container->box.min) &&
               visit_pair(self, visit, container->limit) &&
               (!container->outside.region || visit_shape(self, visit, &container->outside));
  going = going && (!container->power_of_two || visit(self, 1));
  for (int i = 0; going && i < container->obstacle_count; i++) {
    const snug_obstacle *obstacle = &container->obstacles[i];
    going =
        visit_pair(self, visit, obstacle->position) && visit_shape(self, visit, &obstacle->shape);
  }
  return going;
}

static bool visit_lengths(const snug_instance *instance, unit_search *self, length_visitor *visit) {
  bool going = visit_pair(self, visit, (snug_vec){instance->gap, instance->margin}) &&
               visit(self, instance->align);
  for (int i = 0; going && i < instance->container_count; i++) {
    going = visit_container(self, visit, &instance->containers[i]);
  }
  for (int32_t i = 0; going && i < instance->item_count; i++) {
    going = visit_shape(self, visit, &instance->items[i].shape);
  }
  return going;
}

/* Whether a number that is not negative is whole, but for rounding. */
static bool is_whole(double number) {
  return fabs(number - (double)(int64_t)(number + 0.5)) <= SNUG_REPRESENTATION * number;
}

static bool note_longest(unit_search *self, double length) {
  self->longest = snug_max(self->longest, length);
  return true;
}

/* Multiplies `parts` by ten until the length is a whole number of them. */
static bool fit_decimal(unit_search *self, double length) {
  while (self->parts <= self->most_parts && !is_whole(length * self->parts)) {
    self->parts *= 10;
  }
  return self->parts <= snug_min(self->most_parts, LARGEST_EXACT_POWER_OF_TEN);
}

/* Multiplies `parts` by the length's denominator, which it seeks among those of the continued
 * fraction's convergents. */
static bool fit_fraction(unit_search *self, double length) {
  double scaled = length * self->parts, rest = scaled, before = 0, denominator = 1;
  double limit = snug_min(LARGEST_DENOMINATOR, self->most_parts / self->parts);
  while (denominator <= limit && !is_whole(scaled * denominator)) {
    rest = 1 / (rest - floor(rest));
    double next = floor(rest) * denominator + before;
    before = denominator;
    denominator = next;
  }
  self->parts *= denominator;
  return denominator <= limit;
}

int64_t snug_gcd(int64_t a, int64_t b) {
  while (b != 0) {
    int64_t rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

/* Shrinks `step` until it divides the length. */
static bool fit_step(unit_search *self, double length) {
  double scaled = length * self->parts;
  self->step = self->step == 1 ? 1 : snug_gcd((int64_t)(scaled + 0.5), self->step);
  return is_whole(scaled);
}

snug_units snug_units_choose(const snug_instance *instance) {
  double copies = 1;
  for (int32_t i = 0; i < instance->item_count; i++) {
    copies += instance->items[i].count == SNUG_ANY_COUNT ? 1 : instance->items[i].count;
  }
  unit_search self = {.longest = 0};
  visit_lengths(instance, &self, note_longest);
  double most_units = snug_min(MOST_UNITS, MOST_UNITS_IN_ALL / copies);
  self.longest = self.longest > 0 ? self.longest : 1;
  self.most_parts = most_units / self.longest;

  length_visitor *const readings[] = {fit_decimal, fit_fraction};
  for (int i = 0; i < 2; i++) {
    self.parts = 1;
    self.step = 0;
    if (visit_lengths(instance, &self, readings[i]) && visit_lengths(instance, &self, fit_step)) {
      return (snug_units){1, self.parts, snug_max(1, (double)self.step), true};
    }
  }
  if (instance->align > 0) {
    /* Halving or doubling `align` keeps its multiples exact. */
    double halvings = floor(snug_log2(self.most_parts * instance->align));
    return (snug_units){instance->align, ldexp(1, (int)halvings), 1, false};
  }
  /* Dividing the container's width keeps its halves, thirds and so on exact. */
  double width = snug_box_size(instance->containers[0].box).x;
  double whole = isinf(width) ? self.longest : width;
  double doublings = floor(snug_log2(self.most_parts * whole / DIVISIBLE_UP_TO_16));
  return (snug_units){whole, ldexp(DIVISIBLE_UP_TO_16, (int)doublings), 1, false};
}

static int64_t to_units(snug_units units, double length, bool up) {
  double parts = length / units.whole * units.parts;
  if (is_whole(fabs(parts))) {
    parts = (double)(int64_t)(parts + (parts < 0 ? -0.5 : 0.5));
  }
  return (int64_t)(up ? ceil(parts / units.step) : floor(parts / units.step));
}

int64_t snug_units_up(snug_units units, double length) {
  return to_units(units, length, true);
}

int64_t snug_units_down(snug_units units, double length) {
  return to_units(units, length, false);
}

double snug_units_length(snug_units units, int64_t count) {
  return (double)count * units.step / units.parts * units.whole;
}
