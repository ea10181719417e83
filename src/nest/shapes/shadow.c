/* Draws each piece along a few upright lines in every column of cells, and adds up the lengths that
 * fall in each cell. */
#include "nest/shapes/shadow.h"

#include "nest/tuning.h"

typedef struct interval {
  double low, high;
} interval;

/* Where the upright line at `x` passes through a grown piece; nowhere unless `low` is less. */
static interval crossing(const snug_collider *collider, const snug_nest_piece *piece, double x) {
  double grown = collider->clearance / 2;
  if (collider->radius > 0) {
    double radius = collider->radius + grown, half = sqrt(snug_max(0, radius * radius - x * x));
    return (interval){-half, half};
  }
  interval found = {piece->box.min.y - grown, piece->box.max.y + grown};
  for (int i = 0; i < piece->corners; i++) {
    const snug_quad *quad = &collider->quads[piece->first_quad + i / 4];
    double room = quad->reach[i % 4] + grown - quad->normal_x[i % 4] * x;
    if (quad->normal_y[i % 4] > 0) {
      found.high = snug_min(found.high, room / quad->normal_y[i % 4]);
    } else if (quad->normal_y[i % 4] < 0) {
      found.low = snug_max(found.low, room / quad->normal_y[i % 4]);
    }
  }
  return found;
}

/* While it draws, a cell counts in finer units, so that small shares are not rounded away. */
enum { FINE_UNITS = 32, FINE_FULL = FINE_UNITS * SNUG_SHADOW_FULL };

static void draw_piece(const snug_collider *collider, const snug_nest_piece *piece, double cell,
                       snug_shadow *shadow) {
  snug_vec origin = snug_box_grown(shadow->box, collider->clearance / 2).min;
  snug_box box = snug_box_grown(piece->box, collider->clearance / 2);
  double spacing = cell / NEST_LINES_PER_COLUMN;
  int first = (int)round((box.min.x - origin.x) / spacing);
  int end = (int)snug_min(round((box.max.x - origin.x) / spacing),
                          shadow->columns * NEST_LINES_PER_COLUMN);
  for (int line = first; line < end; line++) {
    interval inside = crossing(collider, piece, origin.x + (line + 0.5) * spacing);
    double low = (inside.low - origin.y) / cell;
    double high = snug_min((inside.high - origin.y) / cell, shadow->rows);
    for (int row = low < high ? (int)low : shadow->rows; row < high; row++) {
      double share = (snug_min(high, row + 1) - snug_max(low, row)) / NEST_LINES_PER_COLUMN;
      uint16_t *covered = &shadow->cells[row * shadow->stride + line / NEST_LINES_PER_COLUMN];
      *covered = (uint16_t)snug_min(FINE_FULL, *covered + share * FINE_FULL);
    }
  }
}

/* Lists the runs of cells that hold at least `least`, and returns their number. Without room for
 * runs it only counts. */
static int list_runs(snug_shadow *shadow, int least) {
  int count = 0;
  for (int column = 0; column < shadow->columns; column++) {
    int first = 0;
    for (int row = 0; row <= shadow->rows; row++) {
      if (row < shadow->rows && shadow->cells[row * shadow->stride + column] >= least) {
        continue;
      }
      if (row > first && shadow->runs) {
        shadow->runs[count] = (snug_shadow_run){column, first, row};
        shadow->cells_in_runs += row - first;
      }
      count += row > first;
      first = row + 1;
    }
  }
  return count;
}

bool snug_shadow_draw(snug_arena *arena, const snug_collider *collider, double cell,
                      snug_shadow *shadow) {
  snug_vec size = snug_box_size(snug_box_grown(collider->box, collider->clearance / 2));
  int columns = (int)(size.x / cell) + 1, rows = (int)(size.y / cell) + 1;
  *shadow = (snug_shadow){collider->box, columns, rows, .stride = snug_shadow_padded(columns)};
  int count = shadow->stride * rows;
  shadow->cells = SNUG_NEW(arena, uint16_t, (size_t)count);
  if (!shadow->cells) {
    return false;
  }
  for (int i = 0; i < collider->piece_count; i++) {
    draw_piece(collider, &collider->pieces[i], cell, shadow);
  }
  /* A thin shape fills no cell, so its cells are judged against its fullest. */
  int fullest = 0;
  for (int i = 0; i < count; i++) {
    fullest = shadow->cells[i] > fullest ? shadow->cells[i] : fullest;
  }
  int least = (int)ceil(fullest * NEST_WELL_COVERED);
  shadow->run_count = list_runs(shadow, least);
  shadow->runs = SNUG_NEW(arena, snug_shadow_run, (size_t)shadow->run_count);
  if (!shadow->runs) {
    return false;
  }
  list_runs(shadow, least);
  for (int i = 0; i < count; i++) {
    shadow->cells[i] = (uint16_t)((shadow->cells[i] + FINE_UNITS / 2) / FINE_UNITS);
  }
  return true;
}
