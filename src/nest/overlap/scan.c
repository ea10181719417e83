/* A scan adds the shadows of the bodies near an area into a window of cells, each times its weight
 * with the copy. It then sums each column from the bottom up. The window's total under a run of the
 * copy's own shadow is then one difference, and vector code finds that for many places together. */
#include "nest/overlap/scan.h"

#include <string.h>

typedef struct scanner {
  snug_nest_workspace *space;
  int copy, bin, scale;
  double cell;  /* its side */
  snug_box box; /* what the window shows */
  snug_window window;
} scanner;

static int nearest_whole(double value) {
  /* Conversion rounds towards 0, so the value is first made positive. */
  const double most = NEST_FURTHEST_CELL;
  return (int)(snug_max(-most, snug_min(value, most)) + most + 0.5) - NEST_FURTHEST_CELL;
}

/* The cell at which a shadow starts when its collider is at `at`. */
static snug_cell cell_of(const scanner *self, const snug_shadow *shadow, snug_vec at) {
  snug_vec corner = snug_sub(snug_add(at, shadow->box.min), self->box.min);
  corner = snug_times(corner, 1 / self->cell);
  return (snug_cell){nearest_whole(corner.x), nearest_whole(corner.y)};
}

/* Makes an empty window within the bin, in which shadows of `largest` can travel. */
static void open_window(scanner *self, snug_scan_area area, snug_cell largest) {
  snug_box room = snug_nest_room(self->space, area.bin);
  snug_vec size = {snug_min(room.max.x - room.min.x, self->cell * (largest.column + area.travel)),
                   snug_min(room.max.y - room.min.y, self->cell * (largest.row + area.travel))};
  size = (snug_vec){snug_max(0, size.x), snug_max(0, size.y)};
  snug_vec low = {snug_max(room.min.x, snug_min(area.middle.x - size.x / 2, room.max.x - size.x)),
                  snug_max(room.min.y, snug_min(area.middle.y - size.y / 2, room.max.y - size.y))};
  self->box = (snug_box){low, snug_add(low, size)};
  double clearance = snug_nest_kind_of(self->space->nest, self->copy)->collider.clearance;
  int columns = (int)((size.x + clearance) / self->cell) + SNUG_WINDOW_SPARE;
  int rows = (int)((size.y + clearance) / self->cell) + SNUG_WINDOW_SPARE;
  int stride = snug_shadow_padded(columns) + SNUG_SHADOW_BLOCK;
  self->window = (snug_window){self->space->window + SNUG_SHADOW_BLOCK, columns, rows, stride};
  size_t cells = (size_t)stride * (size_t)(rows + 1) + SNUG_SHADOW_BLOCK;
  memset(self->space->window, 0, cells * sizeof(uint16_t));
  self->space->steps += 100 + 0.04 * (double)cells;
}

static uint16_t whole_weight(const scanner *self, int other) {
  float weight = *snug_nest_weight(self->space, self->copy, other);
  return (uint16_t)(NEST_WEIGHT_UNIT * snug_min(weight, NEST_MOST_SCANNED_WEIGHT));
}

static void add_bodies(scanner *self) {
  snug_nest_workspace *space = self->space;
  snug_vicinity near = snug_nest_vicinity(space, self->box, self->bin);
  double steps = NEST_STEPS_PER_WORD * space->words;
  for (int word = 0; word < space->words; word++) {
    for (uint64_t bits = snug_vicinity_word(&near, word); bits; bits &= bits - 1) {
      int other = snug_lowest_body(word, bits);
      if (other != self->copy) {
        const snug_nest_body *body = &space->bodies[other];
        const snug_shadow *shadow = &body->shadows[self->scale];
        space->kernels.add_shadow(&self->window, shadow, cell_of(self, shadow, body->at),
                                  whole_weight(self, other));
        steps += 20 + 0.03 * snug_min(shadow->rows, self->window.rows) *
                          snug_min(shadow->stride, self->window.stride);
      }
    }
  }
  space->steps += steps;
}

/* What lies outside a round bin counts as covered. */
static void add_rim(scanner *self, double radius) {
  const snug_window *window = &self->window;
  int covered = (int)(NEST_WALL_FACTOR * SNUG_SHADOW_FULL * whole_weight(self, self->copy));
  double inner = radius - self->space->nest->margin;
  for (int row = 0; row < window->rows; row++) {
    uint16_t *cells = window->cells + (ptrdiff_t)(row + 1) * window->stride;
    double y = self->box.min.y + (row + 0.5) * self->cell - radius;
    double half = sqrt(snug_max(0, inner * inner - y * y));
    int first = nearest_whole((radius - half - self->box.min.x) / self->cell);
    int end = nearest_whole((radius + half - self->box.min.x) / self->cell);
    for (int column = 0; column < window->columns; column++) {
      cells[column] += column < first || column >= end ? covered : 0;
    }
  }
  self->space->steps += 0.5 * window->rows * window->columns;
}

/* Returns false if the shadow has no place in the window. */
static bool suggest(scanner *self, const snug_shadow *shadow, double angle,
                    snug_suggestion *found) {
  snug_nest_workspace *space = self->space;
  snug_vec spare = snug_sub(snug_box_size(self->box), snug_box_size(shadow->box));
  /* The last cell may lie past the wall, and then stands for the place against it. */
  snug_cell end = {nearest_whole(spare.x / self->cell) + 1,
                   nearest_whole(spare.y / self->cell) + 1};
  snug_cell own = {-NEST_SHUNNED_CELLS - 1, 0}, best;
  const snug_nest_body *body = &space->bodies[self->copy];
  if (space->layout.placements[self->copy].bin == self->bin &&
      shadow == &body->shadows[self->scale]) {
    own = cell_of(self, shadow, body->at);
  }
  int sum = space->kernels.best_cell(&self->window, shadow, end, own, &best);
  if (sum < 0) {
    return false;
  }
  space->steps +=
      40 + snug_shadow_padded(end.column) * (end.row + 3) * (0.08 + 0.035 * shadow->run_count);
  snug_vec corner =
      snug_add(self->box.min, (snug_vec){best.column * self->cell, best.row * self->cell});
  *found = (snug_suggestion){{snug_sub(corner, shadow->box.min), angle, self->bin},
                             (double)sum / shadow->cells_in_runs};
  return true;
}

int snug_nest_scan(snug_nest_workspace *space, int copy, snug_scan_area area, const double *angles,
                   int count, snug_suggestion *found) {
  const snug_nest_kind *kind = snug_nest_kind_of(space->nest, copy);
  scanner self = {space, copy, area.bin, kind->scale, .cell = space->nest->cell_sides[kind->scale]};
  const snug_shadow *shadows[NEST_SCANNED_ANGLES];
  snug_cell largest = {0, 0};
  for (int i = 0; i < count; i++) {
    shadows[i] = &snug_nest_shadows_at(kind, angles[i])[kind->scale];
    largest.column = shadows[i]->columns > largest.column ? shadows[i]->columns : largest.column;
    largest.row = shadows[i]->rows > largest.row ? shadows[i]->rows : largest.row;
  }
  open_window(&self, area, largest);
  add_bodies(&self);
  if (snug_nest_bin_radius(space, area.bin) > 0) {
    add_rim(&self, snug_nest_bin_radius(space, area.bin));
  }
  space->kernels.sum_columns(&self.window);
  int written = 0;
  for (int i = 0; i < count; i++) {
    written += suggest(&self, shadows[i], angles[i], &found[written]);
  }
  return written;
}
