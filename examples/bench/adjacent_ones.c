/* Times one evaluation of adjacent ones on a 100 x 100 board: snug's kernels beside the paper's
 * whole-matrix form in plain C. Prints a name and nanoseconds on each line. */
#include "raster/board.h"

#include <stdio.h>
#include <string.h>

enum {
  SIDE = 100,
  RINGED = SIDE + 2,
  OBJECT = 40,
  FREE_FROM = 40,
  POSITIONS = SIDE - OBJECT - FREE_FROM + 1
};

/* The board holds three blocks in its lower left, and the candidate tries the free square above. */
static const snug_vec BLOCKS[] = {{0, 0}, {0, 40}, {40, 0}};

#define WHOLE_MATRIX(name, cell, sum)                                                              \
  __attribute__((noinline)) static long name(const cell *board, int x, int y) {                    \
    static cell d[RINGED * RINGED];                                                                \
    memcpy(d, board, sizeof d);                                                                    \
    for (int i = y + 1; i <= y + OBJECT; i++) {                                                    \
      for (int j = x + 1; j <= x + OBJECT; j++) {                                                  \
        d[i * RINGED + j] += 1;                                                                    \
      }                                                                                            \
    }                                                                                              \
    sum total = 0;                                                                                 \
    for (int i = 0; i + 1 < RINGED; i++) {                                                         \
      const cell *low = &d[i * RINGED], *high = low + RINGED;                                      \
      for (int j = 0; j + 1 < RINGED; j++) {                                                       \
        total += (low[j] == 1) & (low[j + 1] == 1) & (high[j] == 1) & (high[j + 1] == 1);          \
      }                                                                                            \
    }                                                                                              \
    return total;                                                                                  \
  }

WHOLE_MATRIX(over_bytes, unsigned char, unsigned short)
WHOLE_MATRIX(over_doubles, double, int)

typedef struct subject {
  snug_board board;
  long windows; /* on the board without the candidate */
  unsigned char bytes[RINGED * RINGED];
  double doubles[RINGED * RINGED];
} subject;

enum form { BYTES, DOUBLES, CLEAR, GENERAL };

static long evaluate(const subject *s, enum form form, int x, int y) {
  snug_raster_placement placement = {s->board.raster->sprites, x, y};
  switch (form) {
  case BYTES:
    return over_bytes(s->bytes, x, y);
  case DOUBLES:
    return over_doubles(s->doubles, x, y);
  case CLEAR:
    return s->windows + snug_board_free_effect(&s->board, placement).adjacent;
  default:
    return s->windows + snug_board_effect(&s->board, placement).adjacent;
  }
}

/* Returns the sum over all positions, which every form must agree on. */
static long time_form(const subject *s, enum form form, const char *name, const char *path) {
  double best = INFINITY;
  long sum = 0;
  for (double until = snug_clock() + 0.3; snug_clock() < until;) {
    double started = snug_clock();
    sum = 0;
    for (int position = 0; position < POSITIONS * POSITIONS; position++) {
      sum += evaluate(s, form, FREE_FROM + position % POSITIONS, FREE_FROM + position / POSITIONS);
    }
    best = snug_min(best, snug_clock() - started);
  }
  printf("%s, %s\t%f\n", name, path, best * 1e9 / (POSITIONS * POSITIONS));
  return sum;
}

int main(void) {
  static subject s;
  static const snug_angles upright = {.count = 1, .degrees = {0}};
  snug_item item = {.shape = {SNUG_RECT, .size = {OBJECT, OBJECT}}, .angles = &upright, .count = 4};
  snug_container container = {
      .box = {{0, 0}, {SIDE, SIDE}}, .limit = {SIDE, SIDE}, .area = SIDE * SIDE};
  snug_instance instance = {
      .items = &item, .item_count = 1, .containers = &container, .container_count = 1};
  snug_allocator allocator = {.limit = SIZE_MAX};
  snug_run run;
  snug_run_init(&run, &allocator);
  snug_raster_instance raster;
  snug_outcome outcome = {.found = false};
  snug_raster_setup setup = {.grid = {.resolution = 1}, .ring = true};
  if (!snug_raster_instance_build(&run, &instance, setup, &raster, &outcome) ||
      !snug_board_init(&run.arena, &raster, false, &s.board)) {
    return 1;
  }
  for (size_t i = 0; i < sizeof BLOCKS / sizeof *BLOCKS; i++) {
    snug_raster_placement placement = {raster.sprites, (int)BLOCKS[i].x, (int)BLOCKS[i].y};
    s.windows += snug_board_effect(&s.board, placement).adjacent;
    snug_board_add(&s.board, placement);
  }
  for (int i = 0; i < RINGED * RINGED; i++) {
    s.doubles[i] = s.bytes[i] =
        (unsigned char)snug_board_cell(&s.board, i % RINGED - 1, i / RINGED - 1);
  }
  long expected = time_form(&s, BYTES, "whole matrix", "bytes");
  bool agree = time_form(&s, DOUBLES, "whole matrix", "doubles") == expected;
  static const char *const paths[] = {"portable", "AVX2", "AVX-512"};
  for (snug_vectors path = SNUG_PORTABLE; path <= snug_vectors_available(); path++) {
    raster.kernels = snug_kernels_for(path);
    agree &= time_form(&s, CLEAR, "free position", paths[path]) == expected;
    agree &= time_form(&s, GENERAL, "any position, all metrics", paths[path]) == expected;
  }
  snug_arena_release(&run.arena);
  return !agree;
}
