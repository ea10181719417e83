#include "rect/exact/square_mip.h"

#include "geom/tolerance.h"
#include "rect/box_cost.h"
#include "rect/goals/goals.h"
#include "rect/normal_coordinates.h"
#include "search/bounds.h"

/* Column 0 is the side. Then, for each copy and each of its faces, comes a block of columns: one
 * for each normal x and y. Two boxes that overlap share the point at the greater of their x's and
 * of their y's, so only normal points need a row against overlap. */

enum { MOST_PLACES = 100000, MOST_COPIES = 2000 };

typedef struct block {
  uint32_t copy;
  snug_orientation orientation;
  snug_coordinates places[2];
  int first_column;
} block;

typedef struct builder {
  snug_rect_workspace workspace;
  snug_rect_layout spots; /* by copy */
  int64_t side;
  snug_coordinates points[2];
  block *blocks;
  int block_count;
  snug_mip_size size;
  snug_mip model;
} builder;

static int64_t length_along(const builder *self, snug_orientation orientation, int axis) {
  snug_size size = snug_oriented_size(&self->workspace.rects, orientation);
  return axis ? size.height : size.width;
}

/* How many normal points a block's boxes cover along one axis, summed over its places. */
static double points_covered(const builder *self, const block *one, int axis) {
  double count = 0;
  for (uint32_t i = 0; i < one->places[axis].count; i++) {
    int64_t start = one->places[axis].values[i],
            end = start + length_along(self, one->orientation, axis);
    count += snug_coordinates_up_to(self->points[axis], end - 1) -
             snug_coordinates_up_to(self->points[axis], start - 1);
  }
  return count;
}

static bool plan_blocks(builder *self) {
  const snug_rect_instance *rects = &self->workspace.rects;
  snug_arena *arena = &self->workspace.run->arena;
  self->blocks = SNUG_NEW(arena, block, 2 * (size_t)rects->copies);
  bool done = self->blocks != NULL;
  for (int axis = 0; done && axis < 2; axis++) {
    done = snug_normal_coordinates(arena, rects, axis, SNUG_NO_KIND, self->side - 1, MOST_PLACES,
                                   &self->points[axis]);
  }
  self->size = (snug_mip_size){
      1, (double)self->points[0].count * self->points[1].count + 5.0 * rects->copies, 0, false};
  self->size.at_least =
      !self->points[0].values || !self->points[1].values || rects->copies > MOST_COPIES;
  for (uint32_t copy = 0; done && copy < rects->copies && !self->size.at_least; copy++) {
    uint32_t kind = self->spots.placements[copy].orientation / 2;
    for (snug_orientation orientation = 2 * kind;
         done && orientation <= 2 * kind + rects->kinds[kind].turns; orientation++) {
      block *one = &self->blocks[self->block_count++];
      *one =
          (block){copy, orientation, .first_column = (int)snug_min(self->size.columns, INT32_MAX)};
      for (int axis = 0; done && axis < 2; axis++) {
        done = snug_normal_coordinates(arena, rects, axis, kind,
                                       self->side - length_along(self, orientation, axis),
                                       MOST_PLACES, &one->places[axis]);
      }
      double columns = (double)one->places[0].count * one->places[1].count;
      self->size.columns += columns;
      self->size.entries +=
          done ? 3 * columns + 2 + points_covered(self, one, 0) * points_covered(self, one, 1) : 0;
    }
    self->size.at_least =
        copy + 1 < rects->copies && self->size.entries > 100 * SNUG_MIP_MOST_ENTRIES;
  }
  return done;
}

static int column_of(const block *one, uint32_t x, uint32_t y) {
  return one->first_column + (int)(x * one->places[1].count + y);
}

static void add_copy_rows(builder *self) {
  for (const block *one = self->blocks; one < self->blocks + self->block_count; one++) {
    for (int axis = 0; axis < 2; axis++) {
      snug_mip_add(&self->model, 0, 1);
      for (uint32_t x = 0; x < one->places[0].count; x++) {
        for (uint32_t y = 0; y < one->places[1].count; y++) {
          snug_mip_add(&self->model, column_of(one, x, y),
                       -(double)one->places[axis].values[axis ? y : x]);
        }
      }
      snug_mip_end_row(&self->model, SNUG_AT_LEAST,
                       (double)length_along(self, one->orientation, axis));
    }
  }
  for (const block *one = self->blocks; one < self->blocks + self->block_count; one++) {
    for (int column = one->first_column; column < column_of(one, one->places[0].count, 0);
         column++) {
      snug_mip_add(&self->model, column, 1);
    }
    if (one + 1 == self->blocks + self->block_count || one[1].copy != one->copy) {
      snug_mip_end_row(&self->model, SNUG_EQUAL, 1);
    }
  }
}

static void add_point_row(builder *self, int64_t point_x, int64_t point_y) {
  for (const block *one = self->blocks; one < self->blocks + self->block_count; one++) {
    snug_size size = snug_oriented_size(&self->workspace.rects, one->orientation);
    uint32_t low_y = snug_coordinates_up_to(one->places[1], point_y - size.height),
             end_y = snug_coordinates_up_to(one->places[1], point_y);
    uint32_t end_x = snug_coordinates_up_to(one->places[0], point_x);
    for (uint32_t x = snug_coordinates_up_to(one->places[0], point_x - size.width); x < end_x;
         x++) {
      for (uint32_t y = low_y; y < end_y; y++) {
        snug_mip_add(&self->model, column_of(one, x, y), 1);
      }
    }
  }
  snug_mip_end_row(&self->model, SNUG_AT_MOST, 1);
}

static void fill_model(builder *self) {
  snug_mip *model = &self->model;
  model->cost[0] = 1;
  model->upper[0] = model->start[0] = (double)self->side;
  for (const block *one = self->blocks; one < self->blocks + self->block_count; one++) {
    const snug_rect_placement *spot = &self->spots.placements[one->copy];
    if (spot->orientation == one->orientation) {
      model->start[column_of(one, snug_coordinates_up_to(one->places[0], spot->x) - 1,
                             snug_coordinates_up_to(one->places[1], spot->y) - 1)] = 1;
    }
  }
  add_copy_rows(self);
  for (uint32_t x = 0; x < self->points[0].count && snug_run_continues(self->workspace.run, 0);
       x++) {
    for (uint32_t y = 0; y < self->points[1].count; y++) {
      add_point_row(self, self->points[0].values[x], self->points[1].values[y]);
    }
  }
}

static void read_spots(builder *self, const double *values) {
  for (const block *one = self->blocks; one < self->blocks + self->block_count; one++) {
    for (uint32_t i = 0; i < one->places[0].count * one->places[1].count; i++) {
      if (values[(uint32_t)one->first_column + i] > 0.5) {
        self->spots.placements[one->copy] = (snug_rect_placement){
            one->places[0].values[i / one->places[1].count],
            one->places[1].values[i % one->places[1].count], one->orientation, 0};
      }
    }
  }
}

bool snug_square_mip(snug_run *run, const snug_instance *instance, const snug_mip_request *request,
                     snug_outcome *outcome) {
  builder self = {.side = 0};
  const snug_rect_instance *rects = &self.workspace.rects;
  double floor = 0;
  if (!snug_workspace_init(run, instance, &self.workspace) ||
      !snug_open_size_first_layout(&self.workspace, &self.spots, &floor)) {
    return false;
  }
  if (self.spots.count < rects->copies) {
    return true;
  }
  snug_push_to_corner(rects, self.spots.placements,
                      rects->copies <= MOST_COPIES ? rects->copies : 0);
  snug_size extent = snug_rect_layout_extent(rects, &self.spots);
  self.side = snug_larger(extent.width, extent.height);
  if (!plan_blocks(&self) ||
      !snug_mip_init(&run->arena, self.size, &self.model, &outcome->refusal)) {
    return false;
  }
  if (outcome->refusal) {
    return true;
  }
  fill_model(&self);
  snug_mip_answer answer;
  if (!snug_mip_submit(run, &self.model, request, &answer)) {
    return false;
  }
  outcome->refusal = answer.failure;
  if (answer.values) {
    read_spots(&self, answer.values);
  }
  if (!isnan(answer.bound)) {
    floor = snug_max(
        floor,
        snug_true_length(rects, (int64_t)ceil(snug_min(answer.bound, (double)self.side) - 1e-4)));
  }
  return snug_open_size_outcome(&self.workspace, &self.spots, snug_true_box_bound(rects, floor),
                                outcome);
}
