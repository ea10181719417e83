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

void snug_scales_start(snug_scales *self, snug_stair box, snug_stair least, snug_stair most) {
  *self = (snug_scales){
      .box = box, .least = least, .most = most, .shift = snug_shift_to_below(box, TOO_LONG)};
  for (int weight = 0; weight < SNUG_HEAVIEST_ROW; weight++) {
    for (int scale = 0; scale < SNUG_SCALES; scale++) {
      self->shortest[0][weight][scale] = self->shortest[1][weight][scale] = TOO_LONG;
    }
  }
}

/* One size of a copy, by axis. */
typedef struct weighed {
  int16_t steps[2];
  int16_t weights[2][SNUG_SCALES];
} weighed;

/* The most that a row can add up to, with the offset taken off each of its lengths. */
static int64_t longest_rest(int64_t side, int64_t longest, int64_t offset) {
  int64_t count = side / longest;
  return snug_larger(count * (longest - offset), side - (count + 1) * offset);
}

static weighed weigh(const snug_scales *self, snug_stair size) {
  weighed made;
  for (int axis = 0; axis < 2; axis++) {
    int64_t length = snug_stair_along(size, axis), side = snug_stair_along(self->box, axis);
    made.steps[axis] = (int16_t)(length >> self->shift);
    made.weights[axis][0] = 1;
    for (int scale = 1; scale < SNUG_SCALES; scale++) {
      int64_t offset =
          (int64_t)snug_stair_along(self->least, axis) * SCALES[scale].offset_percent / 100;
      int64_t row = longest_rest(side, snug_stair_along(self->most, axis), offset);
      made.weights[axis][scale] = (int16_t)((length - offset) * SCALES[scale].parts / (row + 1));
    }
  }
  return made;
}

/* A knapsack table, updated from the heaviest row down so that no row has the copy twice. */
static void add_to_rows(snug_scales *self, int axis, const weighed *sizes, int count) {
  for (int weight = SNUG_HEAVIEST_ROW - 1; weight >= 0; weight--) {
    for (int scale = 0; scale < SNUG_SCALES; scale++) {
      int64_t least = self->shortest[axis][weight][scale];
      for (int i = 0; i < count; i++) {
        int rest = weight - sizes[i].weights[axis][scale];
        int others = rest >= 0 ? self->shortest[axis][rest][scale] : 0;
        least = snug_lesser(least, others + sizes[i].steps[axis]);
      }
      self->shortest[axis][weight][scale] = (int16_t)least;
    }
  }
}

static int lesser(int one, int other) {
  return one < other ? one : other;
}

void snug_scales_add(snug_scales *self, const snug_stair *sizes, int count) {
  weighed both[2] = {weigh(self, sizes[0]), weigh(self, sizes[count - 1])};
  for (int axis = 0; axis < 2; axis++) {
    add_to_rows(self, axis, both, count);
    for (int scale = 0; scale < SNUG_SCALES; scale++) {
      self->half_scaled[axis][scale] +=
          lesser(both[0].weights[axis][scale] * both[0].steps[1 - axis],
                 both[1].weights[axis][scale] * both[1].steps[1 - axis]);
    }
  }
  for (int x = 0; x < SNUG_SCALES; x++) {
    for (int y = 0; y < SNUG_SCALES; y++) {
      int least = lesser(both[0].weights[0][x] * both[0].weights[1][y],
                         both[1].weights[0][x] * both[1].weights[1][y]);
      self->areas[x][y] = (int16_t)(self->areas[x][y] + least);
    }
  }
}

/* A stair's x and y, as the weights of the heaviest rows that fit them. */
static weighed weigh_stair(const snug_scales *self, snug_stair stair) {
  weighed made = {0};
  for (int axis = 0; axis < 2; axis++) {
    int16_t steps = (int16_t)(snug_stair_along(stair, axis) >> self->shift);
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

bool snug_scales_allow(const snug_scales *self, const snug_staircase *room) {
  int16_t areas[SNUG_SCALES][SNUG_SCALES] = {0};
  int32_t half_scaled[2][SNUG_SCALES] = {0};
  weighed left = {0};
  for (int i = 0; i < room->count; i++) {
    weighed stair = weigh_stair(self, room->stairs[i]);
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
