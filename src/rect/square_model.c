#include "rect/square_model.h"

#include "geom/fill_bound.h"
#include "geom/tolerance.h"
#include "rect/enclosure.h"
#include "rect/goals.h"
#include "rect/normal.h"

/* Column 0 is the side. Then, for each copy and each of its faces, comes a block of columns: one
 * for each normal x and y. Two boxes that overlap share the point at the greater of their x's and
 * of their y's, so only normal points need a row against overlap. */

enum { MOST_PLACES = 100000, MOST_COPIES = 2000 };

typedef struct block {
  uint32_t copy;
  snug_face face;
  snug_coordinates places[2];
  int first_column;
} block;

typedef struct builder {
  snug_packing packing;
  snug_spots spots; /* by copy */
  int64_t side;
  snug_coordinates points[2];
  block *blocks;
  int block_count;
  snug_mip_size size;
  snug_mip model;
} builder;

static int64_t length_along(const builder *self, snug_face face, int axis) {
  snug_size size = snug_face_size(&self->packing.set, face);
  return axis ? size.height : size.width;
}

/* How many normal points a block's boxes cover along one axis, summed over its places. */
static double points_covered(const builder *self, const block *one, int axis) {
  double count = 0;
  for (uint32_t i = 0; i < one->places[axis].count; i++) {
    int64_t start = one->places[axis].at[i], end = start + length_along(self, one->face, axis);
    count += snug_coordinates_up_to(self->points[axis], end - 1) -
             snug_coordinates_up_to(self->points[axis], start - 1);
  }
  return count;
}

static bool plan_blocks(builder *self) {
  const snug_kinds *set = &self->packing.set;
  snug_arena *arena = &self->packing.run->arena;
  self->blocks = SNUG_NEW(arena, block, 2 * (size_t)set->copies);
  bool done = self->blocks != NULL;
  for (int axis = 0; done && axis < 2; axis++) {
    done = snug_normal_coordinates(arena, set, axis, SNUG_NO_KIND, self->side - 1, MOST_PLACES,
                                   &self->points[axis]);
  }
  self->size = (snug_mip_size){
      1, (double)self->points[0].count * self->points[1].count + 5.0 * set->copies, 0, false};
  self->size.at_least = !self->points[0].at || !self->points[1].at || set->copies > MOST_COPIES;
  for (uint32_t copy = 0; done && copy < set->copies && !self->size.at_least; copy++) {
    uint32_t kind = self->spots.at[copy].face / 2;
    for (snug_face face = 2 * kind; done && face <= 2 * kind + set->kinds[kind].turns; face++) {
      block *one = &self->blocks[self->block_count++];
      *one = (block){copy, face, .first_column = (int)snug_min(self->size.columns, INT32_MAX)};
      for (int axis = 0; done && axis < 2; axis++) {
        done = snug_normal_coordinates(arena, set, axis, kind,
                                       self->side - length_along(self, face, axis), MOST_PLACES,
                                       &one->places[axis]);
      }
      double columns = (double)one->places[0].count * one->places[1].count;
      self->size.columns += columns;
      self->size.entries +=
          done ? 3 * columns + 2 + points_covered(self, one, 0) * points_covered(self, one, 1) : 0;
    }
    self->size.at_least =
        copy + 1 < set->copies && self->size.entries > 100 * SNUG_MIP_MOST_ENTRIES;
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
                       -(double)one->places[axis].at[axis ? y : x]);
        }
      }
      snug_mip_end_row(&self->model, SNUG_AT_LEAST, (double)length_along(self, one->face, axis));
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
    snug_size size = snug_face_size(&self->packing.set, one->face);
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
    const snug_spot *spot = &self->spots.at[one->copy];
    if (spot->face == one->face) {
      model->start[column_of(one, snug_coordinates_up_to(one->places[0], spot->x) - 1,
                             snug_coordinates_up_to(one->places[1], spot->y) - 1)] = 1;
    }
  }
  add_copy_rows(self);
  for (uint32_t x = 0; x < self->points[0].count && snug_run_continues(self->packing.run, 0); x++) {
    for (uint32_t y = 0; y < self->points[1].count; y++) {
      add_point_row(self, self->points[0].at[x], self->points[1].at[y]);
    }
  }
}

static void read_spots(builder *self, const double *values) {
  for (const block *one = self->blocks; one < self->blocks + self->block_count; one++) {
    for (uint32_t i = 0; i < one->places[0].count * one->places[1].count; i++) {
      if (values[(uint32_t)one->first_column + i] > 0.5) {
        self->spots.at[one->copy] =
            (snug_spot){one->places[0].at[i / one->places[1].count],
                        one->places[1].at[i % one->places[1].count], one->face, 0};
      }
    }
  }
}

bool snug_square_mip(snug_run *run, const snug_instance *instance, const snug_mip_request *request,
                     snug_outcome *outcome) {
  builder self = {.side = 0};
  const snug_kinds *set = &self.packing.set;
  double floor = 0;
  if (!snug_packing_init(run, instance, &self.packing) ||
      !snug_enclose_start(&self.packing, &self.spots, &floor)) {
    return false;
  }
  if (self.spots.count < set->copies) {
    return true;
  }
  snug_push_to_corner(set, self.spots.at, set->copies <= MOST_COPIES ? set->copies : 0);
  snug_size extent = snug_spots_extent(set, &self.spots);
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
        snug_kinds_length(set, (int64_t)ceil(snug_min(answer.bound, (double)self.side) - 1e-4)));
  }
  return snug_enclose_finish(&self.packing, &self.spots, snug_enclosure_bound(set, floor), outcome);
}
