/* Writes the smallest square as a 0-1 model, has an outside solver solve it, and reads the layout
 * back. A first layout limits the side and is the solver's start.
 *
 * Column 0 is the side. Then, for each copy and each of its orientations, comes a block of columns:
 * one for each normal x and y. The rows keep each copy inside the square, place it exactly once,
 * and let at most one copy cover a point. Two copies that overlap share the point at the greater of
 * their x's and of their y's, so only normal points need such a row.
 *
 * Lengths may have twelve digits, which is more than a solver keeps or prints. So a model for
 * solving holds no lengths: it gives a side or an edge as its rank among the sides that a layout
 * can have. The order is the same, and so is the best layout. An exported model holds lengths. */
#include "rect/exact/square_mip.h"

#include "geom/tolerance.h"
#include "rect/box_cost.h"
#include "rect/exact/tuning.h"
#include "rect/goals/goals.h"
#include "rect/normal_coordinates.h"
#include "search/bounds.h"

/* A copy has a row to place it, and one for each axis in each of up to two orientations. Each
 * column of a block has an entry in three of those. */
enum { ROWS_PER_COPY = 5, COPY_ROWS_PER_COLUMN = 3 };

typedef struct block {
  uint32_t copy;
  snug_orientation orientation;
  snug_coordinates coordinates[2];
  int first_column;
} block;

typedef struct builder {
  snug_rect_workspace workspace;
  snug_rect_layout layout; /* by copy */
  int64_t side;
  snug_coordinates points[2];
  snug_coordinates sides; /* all that a layout can have; none when the model holds lengths */
  block *blocks;
  int block_count;
  snug_mip_size size;
  snug_mip model;
} builder;

static int64_t length_along(const builder *self, snug_orientation orientation, int axis) {
  return snug_size_along(snug_oriented_size(&self->workspace.rects, orientation), axis);
}

/* How many normal points a block's boxes cover along one axis, summed over its coordinates. */
static double points_covered(const builder *self, const block *one, int axis) {
  double count = 0;
  for (uint32_t i = 0; i < one->coordinates[axis].count; i++) {
    int64_t start = one->coordinates[axis].values[i];
    int64_t end = start + length_along(self, one->orientation, axis);
    count += snug_coordinates_up_to(self->points[axis], end - 1) -
             snug_coordinates_up_to(self->points[axis], start - 1);
  }
  return count;
}

/* Lists a new block's coordinates, and adds it to the model's size. */
static bool add_block(builder *self, uint32_t copy, snug_orientation orientation) {
  block *one = &self->blocks[self->block_count++];
  *one = (block){copy, orientation, .first_column = (int)snug_min(self->size.columns, INT32_MAX)};
  for (int axis = 0; axis < 2; axis++) {
    int64_t last = self->side - length_along(self, orientation, axis);
    if (!snug_normal_coordinates(&self->workspace.run->arena, &self->workspace.rects, axis,
                                 orientation / 2, last, SNUG_SQUARE_MIP_MOST_COORDINATES,
                                 &one->coordinates[axis])) {
      return false;
    }
  }
  double columns = (double)one->coordinates[0].count * one->coordinates[1].count;
  double points = points_covered(self, one, 0) * points_covered(self, one, 1);
  self->size.columns += columns;
  self->size.entries += COPY_ROWS_PER_COLUMN * columns + 2 + points; /* The side has two. */
  return true;
}

/* Lists the blocks and counts the model's size, but stops once it is clearly too large. */
static bool plan_blocks(builder *self) {
  const snug_rect_instance *rects = &self->workspace.rects;
  snug_arena *arena = &self->workspace.run->arena;
  self->blocks = SNUG_NEW(arena, block, 2 * (size_t)rects->copies);
  bool done = self->blocks != NULL;
  for (int axis = 0; done && axis < 2; axis++) {
    done = snug_normal_coordinates(arena, rects, axis, SNUG_NO_KIND, self->side - 1,
                                   SNUG_SQUARE_MIP_MOST_COORDINATES, &self->points[axis]);
  }
  double points = (double)self->points[0].count * self->points[1].count;
  self->size =
      (snug_mip_size){.columns = 1, .rows = points + ROWS_PER_COPY * (double)rects->copies};
  self->size.at_least = !self->points[0].values || !self->points[1].values ||
                        rects->copies > SNUG_SQUARE_MIP_MOST_COPIES;
  for (uint32_t copy = 0; done && copy < rects->copies && !self->size.at_least; copy++) {
    uint32_t kind = self->layout.placements[copy].orientation / 2;
    done = add_block(self, copy, 2 * kind) &&
           (!rects->kinds[kind].turns || add_block(self, copy, 2 * kind + 1));
    self->size.at_least =
        copy + 1 < rects->copies &&
        self->size.entries > SNUG_SQUARE_MIP_MOST_OVERSIZE * (double)SNUG_MIP_MOST_ENTRIES;
  }
  return done;
}

/* A side is a normal coordinate along one of the axes, so this merges the two lists. */
static bool list_sides(builder *self) {
  snug_coordinates xs = self->points[0], ys = self->points[1];
  int64_t *sides = SNUG_NEW(&self->workspace.run->arena, int64_t, (size_t)xs.count + ys.count + 1);
  if (!sides) {
    return false;
  }
  uint32_t count = 0, x = 0, y = 0;
  while (x < xs.count || y < ys.count) {
    int64_t next_x = x < xs.count ? xs.values[x] : INT64_MAX;
    int64_t next_y = y < ys.count ? ys.values[y] : INT64_MAX;
    sides[count++] = next_x < next_y ? next_x : next_y;
    x += next_x <= next_y ? 1 : 0;
    y += next_y <= next_x ? 1 : 0;
  }
  sides[count++] = self->side;
  self->sides = (snug_coordinates){sides, count};
  return true;
}

/* The number that stands for a side or an edge in the model. */
static double model_side(const builder *self, int64_t side) {
  return self->sides.values ? snug_coordinates_up_to(self->sides, side - 1) : (double)side;
}

/* The least side that a solver's bound on the rank allows. */
static int64_t least_side(const builder *self, double bound) {
  double rank = snug_min(ceil(bound - SNUG_MIP_BOUND_ERROR), self->sides.count - 1);
  return rank > 0 ? self->sides.values[(uint32_t)rank] : 0;
}

static int column_of(const block *one, uint32_t x, uint32_t y) {
  return one->first_column + (int)(x * one->coordinates[1].count + y);
}

/* Each copy ends within the side along both axes. */
static void add_inside_rows(builder *self) {
  for (const block *one = self->blocks; one < self->blocks + self->block_count; one++) {
    for (int axis = 0; axis < 2; axis++) {
      int64_t length = length_along(self, one->orientation, axis);
      double nearest_edge = model_side(self, length);
      snug_mip_add(&self->model, 0, 1);
      for (uint32_t x = 0; x < one->coordinates[0].count; x++) {
        for (uint32_t y = 0; y < one->coordinates[1].count; y++) {
          double edge = model_side(self, one->coordinates[axis].values[axis ? y : x] + length);
          snug_mip_add(&self->model, column_of(one, x, y), nearest_edge - edge);
        }
      }
      snug_mip_end_row(&self->model, SNUG_AT_LEAST, nearest_edge);
    }
  }
}

/* Each copy is placed exactly once, in one of its blocks. */
static void add_once_rows(builder *self) {
  for (const block *one = self->blocks; one < self->blocks + self->block_count; one++) {
    for (int column = one->first_column; column < column_of(one, one->coordinates[0].count, 0);
         column++) {
      snug_mip_add(&self->model, column, 1);
    }
    if (one + 1 == self->blocks + self->block_count || one[1].copy != one->copy) {
      snug_mip_end_row(&self->model, SNUG_EQUAL, 1);
    }
  }
}

/* At most one copy covers the point. */
static void add_point_row(builder *self, int64_t point_x, int64_t point_y) {
  for (const block *one = self->blocks; one < self->blocks + self->block_count; one++) {
    snug_size size = snug_oriented_size(&self->workspace.rects, one->orientation);
    uint32_t first_x = snug_coordinates_up_to(one->coordinates[0], point_x - size.width);
    uint32_t first_y = snug_coordinates_up_to(one->coordinates[1], point_y - size.height);
    uint32_t end_x = snug_coordinates_up_to(one->coordinates[0], point_x);
    uint32_t end_y = snug_coordinates_up_to(one->coordinates[1], point_y);
    for (uint32_t x = first_x; x < end_x; x++) {
      for (uint32_t y = first_y; y < end_y; y++) {
        snug_mip_add(&self->model, column_of(one, x, y), 1);
      }
    }
  }
  snug_mip_end_row(&self->model, SNUG_AT_MOST, 1);
}

static void fill_model(builder *self) {
  snug_mip *model = &self->model;
  model->cost[0] = 1;
  model->upper[0] = model->start[0] = model_side(self, self->side);
  for (const block *one = self->blocks; one < self->blocks + self->block_count; one++) {
    const snug_rect_placement *placement = &self->layout.placements[one->copy];
    if (placement->orientation == one->orientation) {
      uint32_t x = snug_coordinates_up_to(one->coordinates[0], placement->x) - 1;
      uint32_t y = snug_coordinates_up_to(one->coordinates[1], placement->y) - 1;
      model->start[column_of(one, x, y)] = 1;
    }
  }
  add_inside_rows(self);
  add_once_rows(self);
  for (uint32_t x = 0; x < self->points[0].count && snug_run_continues(self->workspace.run, 0);
       x++) {
    for (uint32_t y = 0; y < self->points[1].count; y++) {
      add_point_row(self, self->points[0].values[x], self->points[1].values[y]);
    }
  }
}

static void read_layout(builder *self, const double *values) {
  for (const block *one = self->blocks; one < self->blocks + self->block_count; one++) {
    for (uint32_t i = 0; i < one->coordinates[0].count * one->coordinates[1].count; i++) {
      if (values[(uint32_t)one->first_column + i] > 0.5) {
        self->layout.placements[one->copy] = (snug_rect_placement){
            one->coordinates[0].values[i / one->coordinates[1].count],
            one->coordinates[1].values[i % one->coordinates[1].count], one->orientation, 0};
      }
    }
  }
}

bool snug_square_mip(snug_run *run, const snug_instance *instance, const snug_mip_request *request,
                     snug_outcome *outcome) {
  builder self = {.side = 0};
  const snug_rect_instance *rects = &self.workspace.rects;
  double bound = 0;
  if (!snug_workspace_init(run, instance, &self.workspace) ||
      !snug_open_size_first_layout(&self.workspace, &self.layout, &bound)) {
    return false;
  }
  if (self.layout.count < rects->copies) {
    return true;
  }
  /* The start must lie on normal coordinates. A model with too many copies is refused anyway. */
  snug_push_to_corner(rects, self.layout.placements,
                      rects->copies <= SNUG_SQUARE_MIP_MOST_COPIES ? rects->copies : 0);
  snug_size extent = snug_rect_layout_extent(rects, &self.layout);
  self.side = snug_larger(extent.width, extent.height);
  if (!plan_blocks(&self) ||
      !snug_mip_init(&run->arena, self.size, &self.model, &outcome->refusal)) {
    return false;
  }
  if (outcome->refusal) {
    return true;
  }
  if (!request->export_path && !list_sides(&self)) {
    return false;
  }
  fill_model(&self);
  snug_mip_answer answer;
  if (!snug_mip_submit(run, &self.model, request, &answer)) {
    return false;
  }
  outcome->refusal = answer.failure;
  if (answer.values) {
    read_layout(&self, answer.values);
  }
  if (self.sides.values && !isnan(answer.bound)) {
    bound = snug_max(bound, snug_box_side(rects, least_side(&self, answer.bound)));
  }
  return snug_open_size_outcome(&self.workspace, &self.layout, snug_true_box_bound(rects, bound),
                                outcome);
}
