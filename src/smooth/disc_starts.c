/* Starts for the goal "circle", whose disc is centred on the origin. Bodies of different sizes are
 * scattered. Similar ones mostly get a pattern: a few rings along the rim, round a hexagonal
 * lattice. Some offsets of the lattice are tried, and the one that needs the least radius is used.
 * Lengths within a pattern are in the radius of a body with half the gap, which is about 1. */
#include "smooth/moves.h"

typedef struct pattern {
  int rings;
  double squeeze;  /* how far the lattice may reach into the innermost ring */
  snug_vec offset; /* of the lattice */
  double reach;    /* from the centre to the outermost ring's bodies */
} pattern;

static const double ROW_PITCH = 1.7320508075688772;

/* Gives the next body this place, if one is left. */
static void take_place(snug_smooth_world *self, int body, snug_vec place) {
  if (body < self->now.count) {
    place.x += SMOOTH_JITTER * snug_random_unit(&self->random);
    place.y += SMOOTH_JITTER * snug_random_unit(&self->random);
    snug_smooth_set_position(self, body, place);
  }
}

/* Counts the pattern's places, and with `moves` puts the bodies there. The rim comes last, so that
 * spare places stay empty where bodies can best spread out. */
static int visit_places(snug_smooth_world *self, pattern given, bool moves) {
  int count = 0;
  double reach = given.reach - given.rings * (2 - given.squeeze);
  int rows = reach > 0 ? 1 + (int)(reach / ROW_PITCH) : -1;
  for (int row = -rows; row <= rows; row++) {
    double y = given.offset.y + row * ROW_PITCH, x = given.offset.x + (row % 2 != 0 ? 1 : 0);
    if (fabs(y) > reach) {
      continue;
    }
    double half = sqrt(reach * reach - y * y);
    int first = (int)ceil((-half - x) / 2), last = (int)floor((half - x) / 2);
    for (int column = first; moves && column <= last; column++) {
      take_place(self, count + column - first, (snug_vec){x + 2 * column, y});
    }
    count += last - first + 1;
  }
  for (int ring = given.rings - 1; ring >= 0; ring--) {
    double radius = given.reach - ring * (2 - given.squeeze);
    int places = (int)snug_max(0, SNUG_PI * radius);
    for (int i = 0; moves && i < places; i++) {
      take_place(self, count + i, snug_times(snug_direction(2 * SNUG_PI * i / places), radius));
    }
    count += places;
  }
  self->work += 50 + 30 * rows;
  return count;
}

static double least_reach(snug_smooth_world *self, pattern given) {
  double low = 0, high = 2 * (sqrt(self->now.count) + given.rings + 1);
  for (int i = 0; i < SMOOTH_RADIUS_BISECTIONS; i++) {
    given.reach = (low + high) / 2;
    if (visit_places(self, given, false) >= self->now.count) {
      high = given.reach;
    } else {
      low = given.reach;
    }
  }
  return high;
}

/* The lattice is symmetric about a body, about the point between two, and that between three. */
static snug_vec random_offset(snug_random *random) {
  const snug_vec symmetric[] = {{0, 0}, {1, 0}, {1, ROW_PITCH / 3}};
  if (snug_random_chance(random, SMOOTH_SYMMETRIC_CHANCE)) {
    return symmetric[snug_random_below(random, sizeof symmetric / sizeof *symmetric)];
  }
  double x = snug_random_unit(random);
  double y = snug_random_unit(random);
  return (snug_vec){x, y * ROW_PITCH / 2};
}

static void place_in_pattern(snug_smooth_world *self) {
  pattern tried = {.rings = (int)snug_random_below(&self->random, SMOOTH_MOST_RINGS + 1)};
  tried.squeeze = SMOOTH_RING_SQUEEZE * (1 + snug_random_unit(&self->random)) / 2;
  pattern best = {.reach = INFINITY};
  int offsets = 1 + (int)snug_random_below(&self->random, SMOOTH_OFFSETS_TRIED);
  for (int i = 0; i < offsets; i++) {
    tried.offset = random_offset(&self->random);
    tried.reach = least_reach(self, tried);
    best = tried.reach < best.reach ? tried : best;
  }
  visit_places(self, best, true);
  self->now.values[SMOOTH_SIZE] = 2 * (best.reach + 1 + self->scaled->margin);
}

void snug_smooth_scatter_in_disc(snug_smooth_world *self, bool are_similar) {
  double chance = self->now.count > SMOOTH_DISC_FEW_BODIES ? 1 : SMOOTH_DISC_LATTICE_CHANCE;
  if (are_similar && snug_random_chance(&self->random, chance)) {
    place_in_pattern(self);
    return;
  }
  double room = self->now.values[SMOOTH_SIZE] / 2 - self->scaled->margin;
  for (int i = 0; i < self->now.count; i++) {
    double reach = snug_max(SMOOTH_JITTER, room - snug_smooth_form_of(self, i)->radius);
    double distance = reach * sqrt(snug_random_unit(&self->random));
    snug_vec direction = snug_direction(2 * SNUG_PI * snug_random_unit(&self->random));
    snug_smooth_set_position(self, i, snug_times(direction, distance));
  }
}
