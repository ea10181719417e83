/* Compares the kernels of `nest` with plain loops in double precision, and the processor's widest
 * kernels with the portable ones, on seeded random shapes. A solve cannot show a fault in them,
 * since they only guide the search. It prints each fault, and then what it has compared. */
#include "nest/overlap/kernels.h"

#include <stdio.h>
#include <string.h>

enum { ROUNDS = 60, COPIES = 8, MOST_PIECES = 11, MOST_CORNERS = 20, BATCHES = 12, SCANS = 6 };
enum { WINDOW_SIDE = 45, WINDOW_STRIDE = 64, WINDOW_CELLS = WINDOW_STRIDE * (WINDOW_SIDE + 8) };
static const double SIDE = 14, CELL = 0.3;

typedef struct tally {
  int free, overlapping, scans, faults;
} tally;

typedef struct scene {
  snug_random random;
  snug_container container;
  snug_instance instance;
  snug_nest_kind kinds[COPIES];
  int32_t items[COPIES];
  snug_nest_instance nest;
  snug_nest_workspace space;
} scene;

static double between(scene *self, double low, double high) {
  return low + (high - low) * snug_random_unit(&self->random);
}

static int below(scene *self, int limit) {
  return (int)snug_random_below(&self->random, (uint32_t)limit);
}

/* A disc, perhaps with a hole, or a few pieces whose corners lie on small circles. */
static bool draw_collider(scene *self, snug_arena *arena, snug_collider *collider) {
  if (below(self, 3) == 0) {
    bool done = snug_collider_of_disc(arena, between(self, 0.2, 2), collider);
    collider->hole = below(self, 2) == 0 ? 0.9 * collider->radius : -1;
    return done;
  }
  snug_vec corners[MOST_PIECES][MOST_CORNERS];
  snug_ring rings[MOST_PIECES];
  int count = 1 + below(self, MOST_PIECES);
  for (int i = 0; i < count; i++) {
    snug_vec centre = {between(self, -1, 1), 0};
    centre.y = between(self, -1, 1);
    double radius = between(self, 0.2, 0.8);
    rings[i] = (snug_ring){corners[i], 3 + below(self, MOST_CORNERS - 2)};
    for (int k = 0; k < rings[i].count; k++) {
      double angle = 360 * (k + between(self, 0, 0.4)) / rings[i].count;
      corners[i][k] = snug_add(centre, snug_times(snug_turn(angle), radius));
    }
  }
  return snug_collider_of_cover(arena, (snug_cover){rings, count}, collider);
}

static bool draw_scene(scene *self, snug_run *run, double gap) {
  self->container = (snug_container){.box = {{-SIDE, -SIDE}, {2 * SIDE, 2 * SIDE}}};
  self->instance = (snug_instance){.goal = SNUG_FILL, .containers = &self->container};
  self->nest = (snug_nest_instance){.instance = &self->instance,
                                    .kinds = self->kinds,
                                    .items = self->items,
                                    .copy_count = COPIES,
                                    .size = 2,
                                    .touch = 1e-9};
  for (int i = 0; i < COPIES; i++) {
    self->items[i] = i;
    if (!draw_collider(self, &run->arena, &self->kinds[i].collider)) {
      return false;
    }
    self->kinds[i].collider.clearance = gap;
    self->kinds[i].collider.size_factor = between(self, 0.5, 2);
  }
  if (!snug_nest_workspace_init(run, &run->arena, &self->nest, &self->space)) {
    return false;
  }
  for (int i = 0; i < COPIES; i++) {
    snug_nest_placement *placement = &self->space.layout.placements[i];
    placement->at.x = between(self, 0, SIDE);
    placement->at.y = between(self, 0, SIDE);
    placement->angle = between(self, 0, 360);
    placement->bin = 0;
    for (int other = 0; other <= i; other++) {
      *snug_nest_weight(&self->space, i, other) = (float)between(self, 1, 5);
    }
  }
  snug_nest_load(&self->space, &self->space.layout);
  return true;
}

/* How far the corners of `b`, moved by `shift`, stay beyond the best edge of `a`. */
static double beyond_edges(const snug_collider *one, const snug_nest_piece *a,
                           const snug_collider *other, const snug_nest_piece *b, snug_vec shift) {
  double best = -INFINITY;
  for (int i = 0; i < a->corners; i++) {
    snug_vec from = snug_piece_corner(one, a, i);
    snug_vec edge = snug_sub(snug_piece_corner(one, a, (i + 1) % a->corners), from);
    double nearest = INFINITY;
    for (int k = 0; k < b->corners; k++) {
      snug_vec corner = snug_sub(snug_add(snug_piece_corner(other, b, k), shift), from);
      nearest = snug_min(nearest, snug_cross(corner, edge) / snug_length(edge));
    }
    best = snug_max(best, nearest);
  }
  return best;
}

static double distance(const snug_collider *one, const snug_nest_piece *a,
                       const snug_collider *other, const snug_nest_piece *b, snug_vec shift) {
  snug_vec back = snug_times(shift, -1);
  if (one->radius > 0) {
    return other->radius > 0 ? snug_disc_to_disc(one, shift, other).distance
                             : snug_disc_to_piece(one, shift, other, b).distance;
  }
  if (other->radius > 0) {
    return snug_disc_to_piece(other, back, one, a).distance;
  }
  return snug_max(beyond_edges(other, b, one, a, shift), beyond_edges(one, a, other, b, back));
}

/* The cost of copy 0 at a place. It is NaN where a depth is so near 0 that rounding decides, and
 * where pieces are within the gap of each other while their boxes are not. */
static double plain_cost(const scene *self, snug_vec at) {
  const snug_collider *one = &self->space.bodies[0].collider;
  double total = 0, size = self->nest.size;
  for (int copy = 1; copy < COPIES; copy++) {
    const snug_collider *other = &self->space.bodies[copy].collider;
    snug_vec shift = snug_sub(at, self->space.bodies[copy].at);
    double sum = 0;
    for (const snug_nest_piece *a = one->pieces; a < one->pieces + one->piece_count; a++) {
      for (const snug_nest_piece *b = other->pieces; b < other->pieces + other->piece_count; b++) {
        double depth = other->clearance - distance(one, a, other, b, shift);
        double boxes = snug_box_overlap(snug_box_moved(a->box, shift), b->box) + other->clearance;
        if (fabs(depth) < 1e-4 || (depth > 0 && boxes < 1e-4)) {
          return NAN;
        }
        sum += snug_max(0, depth) * snug_min(a->thickness, b->thickness);
      }
    }
    double amount = sum > 0 ? sqrt(sum / (size * size) + NEST_LEAST_OVERLAP) : 0;
    total +=
        *snug_nest_weight(&self->space, 0, copy) * one->size_factor * other->size_factor * amount;
  }
  return total;
}

static void compare_batch(scene *self, tally *count) {
  snug_nest_batch batch = {.middle = {0, 0, &self->space.bodies[0].collider, {0, 0}}};
  batch.middle.at.x = between(self, 0, SIDE);
  batch.middle.at.y = between(self, 0, SIDE);
  double span = below(self, 2) == 0 ? 0.05 : 1.5;
  for (int i = 0; i < SNUG_BATCH; i++) {
    batch.x[i] = (float)between(self, -span, span);
    batch.y[i] = (float)between(self, -span, span);
  }
  float widest[SNUG_BATCH], portable[SNUG_BATCH];
  self->space.kernels.costs(&self->space, &batch, INFINITY, widest);
  snug_overlap_portable().costs(&self->space, &batch, INFINITY, portable);
  for (int i = 0; i < SNUG_BATCH; i++) {
    double plain = plain_cost(self, snug_add(batch.middle.at, (snug_vec){batch.x[i], batch.y[i]}));
    count->free += plain == 0;
    count->overlapping += plain > 0;
    if (widest[i] != portable[i] || fabs(widest[i] - plain) > 1e-3 * plain) {
      printf("a cost is %g, but %g in portable code and %g in plain loops\n", widest[i],
             portable[i], plain);
      count->faults++;
    }
  }
}

typedef struct scan_case {
  const snug_shadow *shadows; /* of every copy */
  snug_cell places[COPIES], end, shunned;
} scan_case;

static int kernel_scan(snug_overlap_kernels kernels, const scan_case *given, snug_cell *found) {
  uint16_t cells[WINDOW_CELLS] = {0};
  snug_window window = {cells + SNUG_SHADOW_BLOCK, WINDOW_SIDE, WINDOW_SIDE, WINDOW_STRIDE};
  for (int i = 1; i < COPIES; i++) {
    kernels.add_shadow(&window, &given->shadows[i], given->places[i], (uint16_t)i);
  }
  kernels.sum_columns(&window);
  return kernels.best_cell(&window, &given->shadows[0], given->end, given->shunned, found);
}

static int plain_cell(const scan_case *given, int column, int row) {
  int sum = 0;
  for (int i = 1; i < COPIES; i++) {
    const snug_shadow *shadow = &given->shadows[i];
    int x = column - given->places[i].column, y = row - given->places[i].row;
    if (x >= 0 && x < shadow->columns && y >= 0 && y < shadow->rows) {
      sum += i * shadow->cells[y * shadow->stride + x];
    }
  }
  return sum;
}

static int plain_scan(const scan_case *given, snug_cell *found) {
  const snug_shadow *own = &given->shadows[0];
  int least = -1;
  for (int x = 0; x < given->end.column; x++) {
    for (int y = 0; y < given->end.row; y++) {
      int sum = 0;
      for (const snug_shadow_run *run = own->runs; run < own->runs + own->run_count; run++) {
        for (int row = run->first; row < run->end; row++) {
          sum += plain_cell(given, x + run->column, y + row);
        }
      }
      bool is_shunned = abs(x - given->shunned.column) <= NEST_SHUNNED_CELLS &&
                        abs(y - given->shunned.row) <= NEST_SHUNNED_CELLS;
      if (!is_shunned && (least < 0 || sum / 2 < least)) {
        least = sum / 2;
        *found = (snug_cell){x, y};
      }
    }
  }
  return least;
}

static snug_cell cell_between(scene *self, int low, int high) {
  int column = low + below(self, high - low);
  return (snug_cell){column, low + below(self, high - low)};
}

static void compare_scan(scene *self, const snug_shadow *shadows, tally *count) {
  scan_case given = {.shadows = shadows};
  for (int i = 0; i < COPIES; i++) {
    given.places[i] = cell_between(self, -12, WINDOW_SIDE - 12);
  }
  given.end =
      cell_between(self, 0, WINDOW_SIDE + 1 - (int)snug_max(shadows->columns, shadows->rows));
  given.shunned = cell_between(self, -4, 12);
  snug_cell found[3] = {{0, 0}, {0, 0}, {0, 0}};
  int plain = plain_scan(&given, &found[0]);
  int widest = kernel_scan(self->space.kernels, &given, &found[1]);
  int portable = kernel_scan(snug_overlap_portable(), &given, &found[2]);
  count->scans++;
  if (widest != plain || portable != plain || memcmp(found, found + 1, 2 * sizeof *found) != 0) {
    printf("a scan gives %d, but %d in portable code and %d in plain loops\n", widest, portable,
           plain);
    count->faults++;
  }
}

static bool compare_round(snug_run *run, int round, tally *count) {
  scene self = {.random = snug_random_stream(1, (uint64_t)round)};
  snug_shadow shadows[COPIES];
  bool done = draw_scene(&self, run, round % 2 == 0 ? 0 : 0.3);
  for (int i = 0; done && i < COPIES; i++) {
    done = snug_shadow_draw(&run->arena, &self.space.bodies[i].collider, CELL, &shadows[i]);
  }
  for (int i = 0; done && i < BATCHES; i++) {
    compare_batch(&self, count);
  }
  for (int i = 0; done && i < SCANS; i++) {
    compare_scan(&self, shadows, count);
  }
  return done;
}

int main(void) {
  snug_allocator allocator = {.limit = SIZE_MAX};
  snug_run run;
  snug_run_init(&run, &allocator);
  run.vectors = snug_vectors_available();
  tally count = {0, 0, 0, 0};
  for (int round = 0; round < ROUNDS; round++) {
    count.faults += !compare_round(&run, round, &count);
    snug_arena_release(&run.arena);
  }
  printf("compared %d free and %d overlapping places, and %d scans\n", count.free,
         count.overlapping, count.scans);
  return count.faults > 0;
}
