/* A lattice follows from its motif and one vector, the period of its rows. A row of the second form
 * takes the lowest free place above a row of the first, and the next pair of rows takes the lowest
 * free place above both. "Above" is to the left of the period. Such a place lies on the outline of
 * a zone, so sliding up each upward side finds it, even if it is a single point.
 *
 * The search is thus over periods alone. It tries rays in all directions and the differences of the
 * shape's corners, among which are the periods of exact tilings, and then makes small changes to
 * the best. Every lattice that it keeps is free of overlap. */
#include "lattice/lattices.h"

#include "geom/tolerance.h"

/* A row's frame, and the heights between which its zones lie in the way. */
typedef struct row {
  snug_vec period, along, up;
  double floor, top;
  snug_lattice_span extent; /* of the zones, along the row */
  int own_zones;            /* the field's first blockers, of which the others are repeats */
  bool repeats;             /* the place sought is a rise, so its multiples must be free too */
} row;

static snug_lattice_span project(const snug_lattice_blocker *blocker, snug_vec direction) {
  snug_vec middle = snug_times(snug_add(blocker->box.min, blocker->box.max), 0.5);
  snug_vec size = snug_box_size(blocker->box);
  double half = (fabs(direction.x) * size.x + fabs(direction.y) * size.y) / 2;
  return (snug_lattice_span){snug_dot(middle, direction) - half,
                             snug_dot(middle, direction) + half};
}

static void block_all(snug_lattice_solver *self, snug_lattice_form *fixed,
                      const snug_lattice_form *moving, snug_vec shift) {
  snug_lattice_nofit nofit = snug_lattice_nofit_of(self, fixed, moving);
  for (int i = 0; i < nofit.count; i++) {
    snug_lattice_block(&self->field, &nofit.zones[i], shift);
  }
}

/* A form and its half turn have the same zones against themselves. */
static void block_own_forms(snug_lattice_solver *self, snug_lattice_motif motif) {
  snug_lattice_clear(&self->field);
  block_all(self, motif.forms[0], motif.forms[0], (snug_vec){0, 0});
  if (motif.count == 2 &&
      snug_quarter_turns(snug_angle_wrap(motif.forms[1]->angle - motif.forms[0]->angle)) != 2) {
    block_all(self, motif.forms[1], motif.forms[1], (snug_vec){0, 0});
  }
}

snug_vec snug_lattice_free_period(snug_lattice_solver *self, snug_lattice_motif motif,
                                  snug_vec period) {
  double reach = 2 * self->kinds[motif.forms[0]->item].size;
  double length = snug_length(period);
  if (!(length > 0)) {
    return (snug_vec){0, 0};
  }
  snug_lattice_line ray = {{0, 0}, {period.x / length, period.y / length}};
  length = snug_max(length, reach / LATTICE_MOST_COPIES);
  block_own_forms(self, motif);
  int multiple = 1, pushes = 0;
  while (multiple * length < reach) {
    double t = multiple * length;
    double free = snug_lattice_slide(&self->field, ray, (snug_lattice_span){t, INFINITY});
    if (free == t) {
      multiple++;
    } else if (isinf(free) || ++pushes > LATTICE_MOST_PUSHES) {
      return (snug_vec){0, 0};
    } else {
      length = free / multiple;
      multiple = 1;
    }
    if (multiple > LATTICE_MOST_BLOCKERS) {
      return (snug_vec){0, 0};
    }
  }
  return snug_times(ray.step, length);
}

/* Drops the field's zones that lie below the floor, and repeats the others along the row. */
static void repeat_zones(snug_lattice_field *field, row *self) {
  double length = snug_length(self->period);
  self->own_zones = 0;
  self->top = self->floor;
  self->extent = (snug_lattice_span){-length, length};
  for (int i = 0; i < field->count; i++) {
    snug_lattice_blocker blocker = field->blockers[i];
    double top = project(&blocker, self->up).high;
    if (top > self->floor) {
      snug_lattice_span span = project(&blocker, self->along);
      self->top = snug_max(self->top, top);
      self->extent.low = snug_min(self->extent.low, span.low);
      self->extent.high = snug_max(self->extent.high, span.high);
      field->blockers[self->own_zones++] = blocker;
    }
  }
  field->count = self->own_zones;
  field->last_hit = 0;
  field->overflowed |= self->extent.high - self->extent.low > 2 * LATTICE_MOST_REACH * length;
  for (int i = 0; i < self->own_zones && !field->overflowed; i++) {
    snug_lattice_blocker blocker = field->blockers[i];
    snug_lattice_span span = project(&blocker, self->along);
    int last = (int)floor((self->extent.high - span.low) / length);
    for (int k = (int)ceil((self->extent.low - span.high) / length); k <= last; k++) {
      if (k != 0) {
        snug_lattice_block(field, blocker.zone,
                           snug_add(blocker.shift, snug_times(self->period, k)));
      }
    }
  }
}

/* The same place in the row's nearest period. */
static snug_vec reduced(const row *self, snug_vec place) {
  double periods = snug_dot(place, self->period) / snug_dot(self->period, self->period);
  return snug_sub(place, snug_times(self->period, round(periods)));
}

static bool multiples_are_free(snug_lattice_field *field, const row *self, snug_vec rise) {
  double height = snug_dot(rise, self->up);
  for (int k = 2; self->repeats && k * height < self->top; k++) {
    if (k > LATTICE_MOST_BLOCKERS ||
        !snug_lattice_is_free(field, reduced(self, snug_times(rise, k)))) {
      return false;
    }
  }
  return true;
}

/* A free place, which has an infinite height while there is none. */
typedef struct landing {
  snug_vec place;
  double height;
} landing;

/* Takes the first free point of a line that does not fall, if it is lower than `best`. */
static void try_line(snug_lattice_field *field, const row *self, snug_lattice_line line, double end,
                     landing *best) {
  double base = snug_dot(line.from, self->up), rate = snug_dot(line.step, self->up);
  double ceiling = best->height - field->touch;
  snug_lattice_span span = {0, end};
  if (rate > field->touch) {
    span = (snug_lattice_span){snug_max(0, (self->floor - base) / rate),
                               snug_min(end, (ceiling - base) / rate)};
  } else if (base < self->floor - field->touch || base > ceiling) {
    return;
  }
  double t = snug_lattice_slide(field, line, span);
  if (!isinf(t) && multiples_are_free(field, self, snug_lattice_along(line, t))) {
    *best = (landing){reduced(self, snug_lattice_along(line, t)), base + t * rate};
  }
}

static landing land_straight(snug_lattice_field *field, const row *self, double periods) {
  landing best = {.height = INFINITY};
  snug_vec step = snug_times(self->up, snug_length(self->period));
  try_line(field, self, (snug_lattice_line){snug_times(self->period, periods), step}, INFINITY,
           &best);
  return best;
}

static landing land_lowest(snug_lattice_field *field, const row *self, landing best) {
  try_line(field, self, (snug_lattice_line){snug_times(self->up, self->floor), self->period}, 1,
           &best);
  for (int i = 0; i < self->own_zones; i++) {
    const snug_lattice_blocker *blocker = &field->blockers[i];
    const snug_lattice_zone *zone = blocker->zone;
    field->work += LATTICE_WORK_A_BLOCKER * zone->count;
    for (int j = 0; j < zone->count; j++) {
      if (snug_dot(zone->sides[j].normal, self->up) <= 0) {
        continue;
      }
      snug_vec one = zone->sides[j].corner, other = zone->sides[(j + 1) % zone->count].corner;
      bool rises = snug_dot(one, self->up) < snug_dot(other, self->up);
      snug_vec from = rises ? one : other, to = rises ? other : one;
      try_line(field, self, (snug_lattice_line){snug_add(from, blocker->shift), snug_sub(to, from)},
               1, &best);
    }
  }
  return best;
}

/* The lowest free place near a landing that becomes whole when `offset` is added. */
static landing land_on_cells(snug_lattice_field *field, const row *self, landing near,
                             snug_vec offset) {
  enum { SIDE = 2 * LATTICE_CELL_REACH + 1 };
  landing best = {.height = INFINITY};
  snug_vec middle = snug_add(near.place, offset);
  for (int i = 0; i < SIDE * SIDE && !isinf(near.height); i++) {
    int right = i % SIDE - LATTICE_CELL_REACH, up = i / SIDE - LATTICE_CELL_REACH;
    snug_vec cell = {round(middle.x) + right, round(middle.y) + up};
    snug_vec place = reduced(self, snug_sub(cell, offset));
    double height = snug_dot(place, self->up);
    if (height >= self->floor - field->touch && height < best.height &&
        snug_lattice_is_free(field, place) && multiples_are_free(field, self, place)) {
      best = (landing){place, height};
    }
  }
  return best;
}

static double rounded_outwards(double length, double touch) {
  return copysign(ceil(fabs(length) - touch), length);
}

static bool keeps_cells(const snug_lattice_solver *self, const snug_lattice *lattice) {
  const snug_lattice_form *first = lattice->motif.forms[0];
  int last = lattice->motif.count - 1;
  snug_vec corner = first->to_position;
  return snug_lattice_is_on_cells(self, first, snug_sub(lattice->period, corner)) &&
         snug_lattice_is_on_cells(self, first, snug_sub(lattice->rise, corner)) &&
         snug_lattice_is_on_cells(self, lattice->motif.forms[last],
                                  snug_sub(lattice->places[last], corner));
}

int snug_lattice_stack_rows(snug_lattice_solver *self, snug_lattice_motif motif, snug_vec period,
                            snug_lattice lattices[SNUG_LATTICE_STACKINGS]) {
  snug_lattice_field *field = &self->field;
  bool whole_cells = self->kinds[motif.forms[0]->item].whole_cells;
  period = snug_lattice_free_period(self, motif, period);
  if (whole_cells) {
    period = (snug_vec){rounded_outwards(period.x, field->touch),
                        rounded_outwards(period.y, field->touch)};
    period = snug_lattice_free_period(self, motif, period);
  }
  double length = snug_length(period);
  if (length == 0) {
    return 0;
  }
  row frame = {.period = period, .along = {period.x / length, period.y / length}};
  frame.up = (snug_vec){-frame.along.y, frame.along.x};
  landing second = {{0, 0}, 0};
  if (motif.count == 2) {
    snug_lattice_clear(field);
    block_all(self, motif.forms[0], motif.forms[1], (snug_vec){0, 0});
    repeat_zones(field, &frame);
    second = land_lowest(field, &frame, land_straight(field, &frame, 0));
    if (whole_cells) {
      second = land_on_cells(field, &frame, second,
                             snug_sub(motif.forms[1]->to_position, motif.forms[0]->to_position));
    }
    if (isinf(second.height)) {
      return 0;
    }
  }
  block_own_forms(self, motif);
  if (motif.count == 2) {
    block_all(self, motif.forms[0], motif.forms[1], snug_times(second.place, -1));
    block_all(self, motif.forms[1], motif.forms[0], second.place);
  }
  /* Rows cannot lie closer than their area allows. */
  frame.floor = motif.count * self->kinds[motif.forms[0]->item].area / length;
  frame.repeats = true;
  repeat_zones(field, &frame);
  landing straight = land_straight(field, &frame, 0), halfway = land_straight(field, &frame, 0.5);
  landing lowest =
      land_lowest(field, &frame, halfway.height < straight.height ? halfway : straight);
  landing rises[SNUG_LATTICE_STACKINGS] = {lowest, straight, halfway};
  int count = 0;
  for (int i = 0; i < SNUG_LATTICE_STACKINGS; i++) {
    rises[i] = whole_cells ? land_on_cells(field, &frame, rises[i], (snug_vec){0, 0}) : rises[i];
    bool is_new = i == 0 || snug_length(snug_sub(rises[i].place, rises[0].place)) > field->touch;
    lattices[count] = (snug_lattice){motif,
                                     {{0, 0}, second.place},
                                     period,
                                     rises[i].place,
                                     length * rises[i].height / motif.count};
    count += is_new && !isinf(rises[i].height) && keeps_cells(self, &lattices[count]);
  }
  return count;
}

/* Whether a vector nearly is a whole combination of the lattice's two. */
static bool nearly_repeats_by(const snug_lattice *lattice, snug_vec vector) {
  double area = snug_cross(lattice->period, lattice->rise);
  double i = snug_cross(vector, lattice->rise) / area,
         j = snug_cross(lattice->period, vector) / area;
  return fabs(i - round(i)) + fabs(j - round(j)) < LATTICE_NEAR_PERIOD;
}

static bool are_alike(const snug_lattice *one, const snug_lattice *other) {
  return one->motif.forms[0] == other->motif.forms[0] &&
         one->motif.forms[1] == other->motif.forms[1] && nearly_repeats_by(one, other->period) &&
         nearly_repeats_by(one, other->rise) &&
         nearly_repeats_by(one, snug_sub(one->places[1], other->places[1]));
}

static bool is_denser(const snug_lattice *one, const snug_lattice *other) {
  return one->area_a_copy < other->area_a_copy * (1 - SNUG_SAME_SUM);
}

/* Puts a lattice in the kind's list, in place of one like it or else of the least dense. */
static void keep_lattice(snug_lattice_kind *kind, const snug_lattice *lattice) {
  int place = 0;
  while (place < kind->lattice_count && !are_alike(&kind->lattices[place], lattice)) {
    place++;
  }
  place = place < LATTICE_KEPT ? place : LATTICE_KEPT - 1;
  if (place == kind->lattice_count) {
    kind->lattice_count++;
  } else if (!is_denser(lattice, &kind->lattices[place])) {
    return;
  }
  for (; place > 0 && is_denser(lattice, &kind->lattices[place - 1]); place--) {
    kind->lattices[place] = kind->lattices[place - 1];
  }
  kind->lattices[place] = *lattice;
}

static void try_period(snug_lattice_solver *self, snug_lattice_kind *kind, snug_lattice_motif motif,
                       snug_vec period) {
  snug_lattice lattices[SNUG_LATTICE_STACKINGS];
  int count = snug_lattice_stack_rows(self, motif, period, lattices);
  for (int i = 0; i < count; i++) {
    keep_lattice(kind, &lattices[i]);
    self->field.work += LATTICE_WORK_A_BLOCKER * kind->lattice_count;
  }
}

static int corner_count(snug_lattice_outline outline) {
  int count = 0;
  for (int i = 0; i < outline.count; i++) {
    count += outline.rings[i].count;
  }
  return count;
}

static snug_vec corner_at(snug_lattice_outline outline, int index) {
  const snug_ring *ring = outline.rings;
  for (; index >= ring->count; ring++) {
    index -= ring->count;
  }
  return ring->corners[index];
}

/* Tries one difference of two corners: each in turn if they are few, and otherwise any. */
static void try_corners(snug_lattice_solver *self, snug_lattice_kind *kind,
                        snug_lattice_motif motif, int number) {
  snug_lattice_outline outline = motif.forms[0]->outline;
  int corners = corner_count(outline), pairs = corners * corners;
  if (pairs > LATTICE_CORNER_PAIRS) {
    number = (int)snug_random_below(&self->random, (uint32_t)pairs);
  }
  if (number < pairs) {
    try_period(
        self, kind, motif,
        snug_sub(corner_at(outline, number / corners), corner_at(outline, number % corners)));
  }
}

static void climb(snug_lattice_solver *self, snug_lattice_kind *kind, double limit) {
  for (int i = 0; i < LATTICE_CLIMBS && kind->lattice_count > 0; i++) {
    if (!snug_lattice_goes_on(self, limit)) {
      return;
    }
    /* The cube favours the densest. */
    double rank = snug_pow(snug_random_unit(&self->random), 3);
    snug_lattice from = kind->lattices[(int)(rank * kind->lattice_count)];
    double length = kind->size / (2 << snug_random_below(&self->random, LATTICE_CLIMB_HALVINGS));
    snug_vec change = snug_times(snug_turn(360 * snug_random_unit(&self->random)), length);
    snug_vec period = snug_random_chance(&self->random, 0.5) ? from.period : from.rise;
    try_period(self, kind, from.motif, snug_add(period, change));
  }
}

/* Searches the motifs from `first` on. The rays along the axes come first, on any budget. */
static void search_motifs(snug_lattice_solver *self, snug_lattice_kind *kind, int first,
                          double work) {
  enum { AXES = 4 };
  double begun = self->field.work;
  for (int i = 0; i < LATTICE_CORNER_PAIRS; i++) {
    double limit = i < 2 ? INFINITY : begun + LATTICE_FRESH_SHARE * work;
    int quarter = i % AXES, within = i / AXES;
    snug_vec ray = snug_turn(90.0 * quarter + 360.0 * within / LATTICE_RAYS);
    for (int m = first; m < kind->motif_count && snug_lattice_goes_on(self, limit); m++) {
      if (i < LATTICE_RAYS) {
        try_period(self, kind, kind->motifs[m], snug_times(ray, self->field.touch));
      }
      try_corners(self, kind, kind->motifs[m], i);
    }
  }
  climb(self, kind, begun + work);
}

static snug_vec longest_edge(snug_ring ring) {
  snug_vec longest = {0, 0};
  for (int i = 0; i < ring.count; i++) {
    snug_vec edge = snug_ring_edge(ring, i);
    longest = snug_length(edge) > snug_length(longest) ? edge : longest;
  }
  return longest;
}

static void add_level_forms(snug_lattice_solver *self, snug_lattice_kind *kind,
                            const snug_lattice_form *form, snug_vec vector) {
  snug_lattice_add_forms(self, kind, form->angle - snug_atan2(vector.y, vector.x) * 180 / SNUG_PI);
}

void snug_find_lattices(snug_lattice_solver *self, snug_lattice_kind *kind, double work) {
  if (!kind->item->angles->any || kind->item->shape.kind == SNUG_CIRCLE) {
    search_motifs(self, kind, 0, work);
    return;
  }
  search_motifs(self, kind, 0, work / 2);
  /* Further forms lay the shape's longest edge, or the densest lattice's rows, along the walls. */
  int first = kind->motif_count;
  if (kind->item->shape.kind != SNUG_ELLIPSE) {
    add_level_forms(self, kind, kind->forms[0], longest_edge(kind->forms[0]->hull));
  }
  if (kind->lattice_count > 0) {
    add_level_forms(self, kind, kind->lattices[0].motif.forms[0], kind->lattices[0].period);
    add_level_forms(self, kind, kind->lattices[0].motif.forms[0], kind->lattices[0].rise);
  }
  search_motifs(self, kind, first, work / 2);
}
