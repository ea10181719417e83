/* Works out the weights that scales.h describes, and tests a staircase against them. */
#include "rect/exact/scales.h"

/* A scale takes an offset off each length, and counts the whole parts in the rest. The parts are so
 * long that no row has as many as `parts`. Offsets tell apart copies that are nearly equal. The
 * first scale instead gives every length the weight 1. */
static const struct {
  int parts;          /* at most SNUG_HEAVIEST_ROW */
  int offset_percent; /* of the shortest length */
} SCALES[SNUG_SCALES] = {{0, 0},   {4, 0},   {5, 0},   {6, 0},   {7, 0},  {8, 0},
                         {9, 0},   {10, 90}, {11, 50}, {12, 90}, {13, 0}, {14, 90},
                         {16, 70}, {18, 90}, {20, 0},  {20, 80}};

/* Longer than any side in steps. Twice as much still fits 16 bits. */
enum { TOO_LONG = INT16_MAX / 2 };

/* The most that a row can add up to, with the offset taken off each of its lengths. */
static int64_t longest_rest(int64_t side, int64_t longest, int64_t offset) {
  int64_t count = side / longest;
  return snug_larger(count * (longest - offset), side - (count + 1) * offset);
}

/* Weighs every copy's lengths along one axis. */
static void weigh_along(snug_weights *self, const snug_stair_copies *copies, int axis) {
  int64_t side = snug_stair_along(copies->box, axis), least = side, most = 1;
  for (int i = 0; i < copies->count; i++) {
    for (int way = 0; way < copies->all[i].orientation_count; way++) {
      least = snug_lesser(least, snug_stair_along(copies->all[i].sizes[way], axis));
      most = snug_larger(most, snug_stair_along(copies->all[i].sizes[way], axis));
    }
  }
  for (int i = 0; i < copies->count; i++) {
    const snug_stair_copy *copy = &copies->all[i];
    self->turns[i] = copy->orientation_count == 2;
    for (int way = 0; way < 2; way++) {
      int64_t length = snug_stair_along(copy->sizes[way % copy->orientation_count], axis);
      snug_weighed *made = &self->copies[i][way];
      made->steps[axis] = (int16_t)(length >> self->shift);
      made->weights[axis][0] = 1;
      for (int scale = 1; scale < SNUG_SCALES; scale++) {
        int64_t offset = least * SCALES[scale].offset_percent / 100;
        int64_t row = longest_rest(side, most, offset);
        made->weights[axis][scale] = (int16_t)((length - offset) * SCALES[scale].parts / (row + 1));
      }
    }
  }
}

void snug_weights_init(snug_weights *self, const snug_stair_copies *copies) {
  self->shift = snug_shift_to_below(copies->box, TOO_LONG);
  weigh_along(self, copies, 0);
  weigh_along(self, copies, 1);
}

void snug_scales_start(snug_scales *self) {
  *self = (snug_scales){0};
  for (int weight = 0; weight < SNUG_HEAVIEST_ROW; weight++) {
    for (int scale = 0; scale < SNUG_SCALES; scale++) {
      self->shortest[0][weight][scale] = self->shortest[1][weight][scale] = TOO_LONG;
    }
  }
}

static int lesser(int one, int other) {
  return one < other ? one : other;
}

/* One step of a knapsack table: each row of `self` may take the size as well. */
static void add_to_rows(const snug_scales *restrict self, int axis, const snug_weighed *size,
                        snug_scales *restrict made) {
  int16_t rests[SNUG_HEAVIEST_ROW][SNUG_SCALES] = {0};
  for (int scale = 0; scale < SNUG_SCALES; scale++) {
    int own = size->weights[axis][scale];
    for (int weight = own; weight < SNUG_HEAVIEST_ROW; weight++) {
      rests[weight][scale] = self->shortest[axis][weight - own][scale];
    }
  }
  int16_t steps = size->steps[axis];
  for (int weight = 0; weight < SNUG_HEAVIEST_ROW; weight++) {
    for (int scale = 0; scale < SNUG_SCALES; scale++) {
      int16_t *shortest = &made->shortest[axis][weight][scale];
      *shortest = (int16_t)lesser(*shortest, (int16_t)(rests[weight][scale] + steps));
    }
  }
}

void snug_scales_add(const snug_scales *restrict self, const snug_weights *restrict weights,
                     int copy, snug_scales *restrict made) {
  const snug_weighed *both = weights->copies[copy];
  *made = *self;
  for (int axis = 0; axis < 2; axis++) {
    add_to_rows(self, axis, &both[0], made);
    if (weights->turns[copy]) {
      add_to_rows(self, axis, &both[1], made);
    }
    for (int scale = 0; scale < SNUG_SCALES; scale++) {
      made->half_scaled[axis][scale] +=
          lesser(both[0].weights[axis][scale] * both[0].steps[1 - axis],
                 both[1].weights[axis][scale] * both[1].steps[1 - axis]);
    }
  }
  for (int x = 0; x < SNUG_SCALES; x++) {
    for (int y = 0; y < SNUG_SCALES; y++) {
      int least = lesser((int16_t)(both[0].weights[0][x] * both[0].weights[1][y]),
                         (int16_t)(both[1].weights[0][x] * both[1].weights[1][y]));
      made->areas[x][y] = (int16_t)(made->areas[x][y] + least);
    }
  }
}

/* A stair's x and y, as the weights of the heaviest rows that fit them. */
static snug_weighed weigh_stair(const snug_scales *self, snug_stair stair, int shift) {
  snug_weighed made = {0};
  for (int axis = 0; axis < 2; axis++) {
    int16_t steps = (int16_t)(snug_stair_along(stair, axis) >> shift);
    made.steps[axis] = steps;
    for (int weight = 0; weight < SNUG_HEAVIEST_ROW; weight++) {
      for (int scale = 0; scale < SNUG_SCALES; scale++) {
        made.weights[axis][scale] =
            (int16_t)(made.weights[axis][scale] + (self->shortest[axis][weight][scale] <= steps));
      }
    }
  }
  return made;
}

bool snug_scales_allow(const snug_scales *self, const snug_weights *weights,
                       const snug_staircase *room) {
  int16_t areas[SNUG_SCALES][SNUG_SCALES] = {0};
  int32_t half_scaled[2][SNUG_SCALES] = {0};
  snug_weighed left = {0};
  for (int i = 0; i < room->count; i++) {
    snug_weighed stair = weigh_stair(self, room->stairs[i], weights->shift);
    int16_t width = (int16_t)(stair.steps[0] - left.steps[0]), widths[SNUG_SCALES];
    for (int scale = 0; scale < SNUG_SCALES; scale++) {
      widths[scale] = (int16_t)(stair.weights[0][scale] - left.weights[0][scale]);
      half_scaled[0][scale] += widths[scale] * stair.steps[1];
      half_scaled[1][scale] += width * stair.weights[1][scale];
    }
    for (int x = 0; x < SNUG_SCALES; x++) {
      for (int y = 0; y < SNUG_SCALES; y++) {
        areas[x][y] = (int16_t)(areas[x][y] + widths[x] * stair.weights[1][y]);
      }
    }
    left = stair;
  }
  int16_t failures[SNUG_SCALES] = {0};
  for (int x = 0; x < SNUG_SCALES; x++) {
    for (int y = 0; y < SNUG_SCALES; y++) {
      failures[y] = (int16_t)(failures[y] + (areas[x][y] < self->areas[x][y]));
    }
  }
  int failed = 0;
  for (int scale = 0; scale < SNUG_SCALES; scale++) {
    failed += failures[scale] + (half_scaled[0][scale] < self->half_scaled[0][scale]) +
              (half_scaled[1][scale] < self->half_scaled[1][scale]);
  }
  return failed == 0;
}
