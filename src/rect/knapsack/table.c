/* Gilmore and Gomory's recursion over normal coordinates. A piece holds one copy, or what a smaller
 * piece holds, or is cut in two. With a limit on stages there is a layer for each stage and axis,
 * which starts from the layer of one stage fewer along the other axis, and cuts only along its own.
 * The table counts no copies, so its values are bounds, and are reached where copies are ample.
 *
 * A second recursion runs from the whole sheet down, and gives the most that can lie around a block
 * of each size (Viswanathan and Bagchi, 1993). */
#include "rect/knapsack/table.h"

#include "rect/knapsack/tuning.h"

#include <string.h>

/* A cell of a layer. The stage is 0 if there may be any number, and then the axis means nothing. */
typedef struct cell {
  size_t at[2];
  int stage, axis;
} cell;

static size_t layer_count(const snug_stage_rule *rule) {
  return rule->stages == 0 ? 1 : 2 * (size_t)rule->stages;
}

static double *value_at(const snug_cut_table *self, cell one) {
  size_t layer = one.stage == 0 ? 0 : 2 * (size_t)(one.stage - 1) + (size_t)one.axis;
  return &self->layers[layer * self->cells + one.at[0] * self->sides[1].sums.count + one.at[1]];
}

static cell moved(cell one, int axis, size_t index) {
  one.at[axis] = index;
  return one;
}

static cell next_stage(cell one) {
  return (cell){{one.at[0], one.at[1]}, one.stage - 1, 1 - one.axis};
}

bool snug_cut_table_plan(snug_arena *arena, const snug_knapsack *sheet, snug_cut_table *self) {
  *self = (snug_cut_table){.work = INFINITY};
  for (int axis = 0; axis < 2; axis++) {
    if (!snug_normal_coordinates(arena, sheet->rects, axis, SNUG_NO_KIND,
                                 snug_size_along(sheet->box, axis), KNAPSACK_MOST_SUMS,
                                 &self->sides[axis].sums)) {
      return false;
    }
  }
  snug_coordinates xs = self->sides[0].sums, ys = self->sides[1].sums;
  self->cells = (size_t)xs.count * ys.count;
  /* A single stage without trimming needs the sheet's own side, which may be no sum. */
  if (xs.values && ys.values && (sheet->rule.trim || sheet->rule.stages > 1) &&
      self->cells * (layer_count(&sheet->rule) + 2) <= KNAPSACK_MOST_CELLS) {
    /* A cut passes at most the middle, but what lies around a block may be of any size. */
    double sweeps = 0.25 * snug_max(1, sheet->rule.stages) + 0.5;
    self->work = KNAPSACK_CUT_WORK * sweeps * (double)self->cells * (xs.count + ys.count);
  }
  return true;
}

static bool index_side(snug_arena *arena, snug_table_side *side, int64_t length) {
  size_t count = side->sums.count;
  while (length >> side->shift >= KNAPSACK_LOOKUP_SIZE) {
    side->shift++;
  }
  side->rests = SNUG_NEW(arena, uint16_t, count * count);
  side->lookup = SNUG_NEW(arena, uint16_t, (length >> side->shift) + 1);
  if (arena->failed) {
    return false;
  }
  for (int64_t i = 0; i <= length >> side->shift; i++) {
    side->lookup[i] = (uint16_t)(snug_coordinates_up_to(side->sums, i << side->shift) - 1);
  }
  for (size_t i = 0; i < count; i++) {
    for (size_t j = 0; j <= i; j++) {
      side->rests[i * count + j] =
          (uint16_t)snug_last_sum_within(side, side->sums.values[i] - side->sums.values[j]);
    }
  }
  return true;
}

/* Enters each copy in the cell of its own size. */
static void enter_copies(const snug_cut_table *self, const snug_knapsack *sheet, cell layer) {
  for (uint32_t kind = 0; kind < sheet->rects->kind_count; kind++) {
    for (snug_orientation way = 2 * kind; way <= snug_last_orientation(sheet->rects, kind); way++) {
      snug_size size = snug_oriented_size(sheet->rects, way);
      if (sheet->demand[kind] > 0 && snug_size_fits(size, sheet->box)) {
        layer.at[0] = snug_last_sum_within(&self->sides[0], size.width);
        layer.at[1] = snug_last_sum_within(&self->sides[1], size.height);
        *value_at(self, layer) = snug_max(*value_at(self, layer), sheet->values[kind]);
      }
    }
  }
}

static bool cuts_along(cell one, int axis) {
  return one.stage == 0 || one.axis == axis;
}

/* Whether waste may be taken off along the axis. Later stages inherit that from the last. */
static bool sheds_along(const snug_knapsack *sheet, cell one, int axis) {
  return cuts_along(one, axis) || (one.stage == 1 && sheet->rule.trim);
}

/* The last sum at which a cut leaves the smaller piece first. */
static size_t middle_of(const snug_table_side *side, size_t index) {
  return snug_last_sum_within(side, side->sums.values[index] / 2);
}

static void raise_to_sums(double *restrict row, const double *one, const double *other,
                          size_t count) {
  for (size_t y = 0; y < count; y++) {
    double sum = one[y] + other[y];
    row[y] = sum > row[y] ? sum : row[y];
  }
}

/* Fills in the cells of one x. `first` is that whose y is 0. */
static void fill_row(const snug_cut_table *self, snug_knapsack *sheet, cell first) {
  const snug_table_side *xs = &self->sides[0], *ys = &self->sides[1];
  size_t x = first.at[0], count = ys->sums.count, cuts = 0;
  double *row = value_at(self, first);
  const double *empty = value_at(self, moved(first, 0, 0));
  if (sheds_along(sheet, first, 0)) {
    raise_to_sums(row, empty, row - count, count);
  }
  for (size_t i = cuts_along(first, 0) ? middle_of(xs, x) : 0; i > 0; i--, cuts += count) {
    raise_to_sums(row, empty + i * count, empty + xs->rests[x * xs->sums.count + i] * count, count);
  }
  for (size_t y = 1; sheds_along(sheet, first, 1) && y < count; y++) {
    double most = snug_max(row[y], row[y - 1]);
    for (size_t i = cuts_along(first, 1) ? middle_of(ys, y) : 0; i > 0; i--, cuts++) {
      double sum = row[i] + row[ys->rests[y * count + i]];
      most = sum > most ? sum : most;
    }
    row[y] = most;
  }
  sheet->work += KNAPSACK_CUT_WORK * (double)(cuts + 8 * count);
}

/* This and the next return false if the run stops. */
static bool fill_layer(const snug_cut_table *self, snug_knapsack *sheet, cell first) {
  if (first.stage <= 1) {
    enter_copies(self, sheet, first);
  } else {
    memcpy(value_at(self, first), value_at(self, next_stage(first)), self->cells * sizeof(double));
  }
  for (size_t x = 1; x < self->sides[0].sums.count; x++) {
    fill_row(self, sheet, moved(first, 0, x));
    if (!snug_knapsack_continues(sheet)) {
      return false;
    }
  }
  return true;
}

/* A block grows to a larger one by a piece beside it or above it, which holds at most `inside`. */
static bool fill_outside(const snug_cut_table *self, snug_knapsack *sheet, const double *inside,
                         double *outside) {
  const snug_table_side *xs = &self->sides[0], *ys = &self->sides[1];
  size_t count = ys->sums.count;
  for (size_t x = xs->sums.count - 1; x > 0; x--) {
    double *row = outside + x * count;
    for (size_t wider = x + 1; wider < xs->sums.count; wider++) {
      raise_to_sums(row, outside + wider * count,
                    inside + xs->rests[wider * xs->sums.count + x] * count, count);
    }
    for (size_t higher = count - 1; higher > 0; higher--) {
      for (size_t y = 1; y < higher; y++) {
        double sum = row[higher] + inside[x * count + ys->rests[higher * count + y]];
        row[y] = sum > row[y] ? sum : row[y];
      }
    }
    sheet->work +=
        KNAPSACK_CUT_WORK * (double)count * ((double)(xs->sums.count - x) + 0.5 * (double)count);
    if (!snug_knapsack_continues(sheet)) {
      return false;
    }
  }
  return true;
}

static cell whole_sheet(const snug_cut_table *self, const snug_stage_rule *rule) {
  cell along_x = {{self->sides[0].sums.count - 1, self->sides[1].sums.count - 1}, rule->stages, 0};
  cell along_y = along_x;
  along_y.axis = 1;
  bool prefers_y = rule->may_start[1] && *value_at(self, along_y) >= *value_at(self, along_x);
  return prefers_y || !rule->may_start[0] ? along_y : along_x;
}

bool snug_cut_table_build(snug_arena *arena, snug_knapsack *sheet, snug_cut_table *self) {
  int stages = sheet->rule.stages;
  self->layers = SNUG_NEW(arena, double, self->cells *layer_count(&sheet->rule));
  double *inside = SNUG_NEW(arena, double, self->cells);
  double *outside = SNUG_NEW(arena, double, self->cells);
  if (!index_side(arena, &self->sides[0], sheet->box.width) ||
      !index_side(arena, &self->sides[1], sheet->box.height)) {
    return false;
  }
  for (int i = 0; i < (int)layer_count(&sheet->rule); i++) {
    if (!fill_layer(self, sheet, (cell){.stage = stages == 0 ? 0 : i / 2 + 1, .axis = i % 2})) {
      return true;
    }
  }
  const double *along_x = value_at(self, (cell){.stage = stages, .axis = 0});
  const double *along_y = value_at(self, (cell){.stage = stages, .axis = 1});
  for (size_t i = 0; i < self->cells; i++) {
    inside[i] = snug_max(along_x[i], along_y[i]);
  }
  self->bound = *value_at(self, whole_sheet(self, &sheet->rule));
  self->outside = fill_outside(self, sheet, inside, outside) ? outside : NULL;
  return true;
}

/* The table keeps no choices. They are found again, as the sums that give each cell's value. */
typedef struct tracer {
  const snug_cut_table *table;
  const snug_knapsack *sheet;
  int32_t *left;
  snug_rect_placement *placements;
  uint32_t count;
} tracer;

static void lay_copy(tracer *self, cell one, snug_size corner) {
  const snug_rect_instance *rects = self->sheet->rects;
  for (uint32_t kind = 0; kind < rects->kind_count; kind++) {
    for (snug_orientation way = 2 * kind; way <= snug_last_orientation(rects, kind); way++) {
      snug_size size = snug_oriented_size(rects, way);
      if (self->left[kind] > 0 && size.width == self->table->sides[0].sums.values[one.at[0]] &&
          size.height == self->table->sides[1].sums.values[one.at[1]]) {
        if (self->sheet->values[kind] == *value_at(self->table, one)) {
          self->left[kind]--;
          self->placements[self->count++] =
              (snug_rect_placement){corner.width, corner.height, way, 0};
          return;
        }
      }
    }
  }
}

/* Makes the cell the smallest of its layer that has the same value. */
static cell shed_waste(const tracer *self, cell one) {
  for (int axis = 0; axis < 2; axis++) {
    while (sheds_along(self->sheet, one, axis) && one.at[axis] > 0 &&
           *value_at(self->table, moved(one, axis, one.at[axis] - 1)) ==
               *value_at(self->table, one)) {
      one.at[axis]--;
    }
  }
  return one;
}

/* Finds two pieces along the axis that give the cell its value. Returns false if there are none. */
static bool find_cut(const snug_cut_table *table, cell one, int axis, cell pieces[2]) {
  const snug_table_side *side = &table->sides[axis];
  for (size_t i = cuts_along(one, axis) ? middle_of(side, one.at[axis]) : 0; i > 0; i--) {
    pieces[0] = moved(one, axis, i);
    pieces[1] = moved(one, axis, side->rests[one.at[axis] * side->sums.count + i]);
    if (*value_at(table, pieces[0]) + *value_at(table, pieces[1]) == *value_at(table, one)) {
      return true;
    }
  }
  return false;
}

/* It calls itself only for the smaller piece, so the calls nest no deeper than a side halves. */
static void lay_piece(tracer *self, cell one, snug_size corner) {
  while (*value_at(self->table, one) > 0) {
    one = shed_waste(self, one);
    cell pieces[2];
    if (find_cut(self->table, one, 0, pieces)) {
      lay_piece(self, pieces[0], corner);
      corner.width += self->table->sides[0].sums.values[pieces[0].at[0]];
      one = pieces[1];
    } else if (find_cut(self->table, one, 1, pieces)) {
      lay_piece(self, pieces[0], corner);
      corner.height += self->table->sides[1].sums.values[pieces[0].at[1]];
      one = pieces[1];
    } else if (one.stage > 1) {
      one = next_stage(one);
    } else {
      lay_copy(self, one, corner);
      return;
    }
  }
}

uint32_t snug_cut_table_lay(const snug_cut_table *self, const snug_knapsack *sheet, int32_t *left,
                            snug_rect_placement *placements) {
  tracer trace = {self, sheet, .count = 0};
  trace.left = left;
  trace.placements = placements;
  lay_piece(&trace, whole_sheet(self, &sheet->rule), (snug_size){0, 0});
  return trace.count;
}
