#include "raster/scan.h"

#include <string.h>

static const double WORK_PER_TERM = 4, WORK_PER_WORD = 2, WORK_PER_POSITION = 8,
                    WORK_PER_POLL = 2e5;

/* The window in stored coordinates, and how its map of free positions is laid out. */
typedef struct survey {
  snug_window window;
  int first_column, columns, rows;
  size_t stride;
  double polled_at;
} survey;

bool snug_scanner_init(snug_run *run, const snug_stamps *set, int worker, snug_scanner *scanner) {
  *scanner = (snug_scanner){run, worker,
                            SNUG_NEW(&run->arena, uint64_t, snug_bitmap_size(&set->walls)), 0};
  return scanner->free != NULL;
}

bool snug_choice_beats(snug_choice one, snug_choice other) {
  if (!one.print.stamp || !other.print.stamp) {
    return one.print.stamp != NULL;
  }
  if (one.score != other.score) {
    return one.score > other.score;
  }
  if (one.print.y != other.print.y) {
    return one.print.y < other.print.y;
  }
  return one.print.x != other.print.x ? one.print.x < other.print.x
                                      : one.print.stamp < other.print.stamp;
}

static bool continues(snug_scanner *scanner, survey *map) {
  if (scanner->work - map->polled_at < WORK_PER_POLL) {
    return true;
  }
  map->polled_at = scanner->work;
  return snug_run_continues(scanner->run, scanner->worker);
}

static uint64_t *column_of(const snug_scanner *scanner, const survey *map, int column) {
  return scanner->free + (size_t)(column + 1) * map->stride + 1;
}

/* Returns whether any position is free. */
static bool map_free_positions(snug_scanner *scanner, const snug_board *board,
                               const snug_stamp *stamp, survey *map) {
  uint64_t any = 0;
  for (int column = 0; column < map->columns; column++) {
    int x = 64 * (map->first_column + column);
    uint64_t *free = column_of(scanner, map, column);
    for (int row = 0; row < map->rows; row += SNUG_BLOCK_ROWS) {
      const uint64_t *tables = snug_bitmap_word(&board->covered, x, map->window.bottom + row);
      int read = board->set->kernels.free_block(tables, (size_t)board->covered.stride, stamp->terms,
                                                stamp->term_count, free + row);
      scanner->work += WORK_PER_TERM * (read + 8);
      if (!continues(scanner, map)) {
        return false;
      }
    }
    uint64_t inside =
        (x < map->window.left ? UINT64_MAX << (map->window.left - x) : UINT64_MAX) &
        (x + 63 > map->window.right ? UINT64_MAX >> (x + 63 - map->window.right) : UINT64_MAX);
    for (int row = 0; row < map->rows; row++) {
      any |= free[row] &= inside;
    }
    free[-1] = free[map->rows] = 0;
  }
  memset(column_of(scanner, map, -1) - 1, 0, map->stride * sizeof(uint64_t));
  memset(column_of(scanner, map, map->columns) - 1, 0, map->stride * sizeof(uint64_t));
  return any != 0;
}

/* The free positions whose eight neighbours are free too. A stamp there touches nothing. */
static uint64_t open_positions(const uint64_t *free, size_t stride) {
  const uint64_t *left = free - stride, *right = free + stride;
  uint64_t middle = free[-1] & free[0] & free[1];
  return middle & (middle << 1 | (left[-1] & left[0] & left[1]) >> 63) &
         (middle >> 1 | (right[-1] & right[0] & right[1]) << 63);
}

static void score_positions(snug_scanner *scanner, const snug_board *board, const snug_stamp *stamp,
                            survey *map, const snug_metric *metric, snug_choice *best) {
  /* In the open, a weighted sum is convex in the position unless a weight is negative, and it
   * misses what contact adds. Its best therefore lies on the rim of the free positions. */
  bool rim_only =
      !metric->callback && metric->distance_from_center >= 0 && metric->adjacent_ones >= 0;
  bool counts_contact = metric->adjacent_ones != 0 || metric->contact != 0;
  double work = metric->callback ? SNUG_CALLBACK_WORK
                                 : WORK_PER_POSITION + counts_contact * snug_stamp_work(stamp);
  snug_effect alone = {0, 0, stamp->cells, stamp->own_windows};
  int pad = board->set->pad;
  for (int column = 0; column < map->columns; column++) {
    const uint64_t *free = column_of(scanner, map, column);
    scanner->work += WORK_PER_WORD * map->rows;
    for (int row = 0; row < map->rows; row++) {
      uint64_t open = free[row] ? open_positions(free + row, map->stride) : 0;
      for (uint64_t bits = rim_only ? free[row] & ~open : free[row]; bits; bits &= bits - 1) {
        int bit = __builtin_ctzll(bits);
        snug_print print = {stamp, 64 * (map->first_column + column) + bit - pad,
                            map->window.bottom + row - pad};
        snug_effect effect =
            counts_contact && !(open >> bit & 1) ? snug_board_clear_effect(board, print) : alone;
        snug_choice choice = {print, snug_metric_score(metric, board, print, effect)};
        if ((!best->print.stamp || choice.score >= best->score) &&
            snug_choice_beats(choice, *best)) {
          *best = choice;
        }
        scanner->work += work;
        if (metric->callback ? !snug_run_continues(scanner->run, 0) : !continues(scanner, map)) {
          return;
        }
      }
    }
  }
}

void snug_scan(snug_scanner *scanner, const snug_board *board, const snug_stamp *stamp,
               snug_window window, const snug_metric *metric, snug_choice *best) {
  const snug_stamps *set = board->set;
  window = (snug_window){(int)snug_max(window.left, 0) + set->pad,
                         (int)snug_max(window.bottom, 0) + set->pad,
                         (int)snug_min(window.right, set->width - stamp->width) + set->pad,
                         (int)snug_min(window.top, set->height - stamp->height) + set->pad};
  scanner->work += 50;
  if (window.left > window.right || window.bottom > window.top) {
    return;
  }
  survey map = {.window = window,
                .first_column = window.left / 64,
                .columns = window.right / 64 - window.left / 64 + 1,
                .rows = window.top - window.bottom + 1,
                .polled_at = scanner->work};
  map.stride = (size_t)map.rows + SNUG_BLOCK_ROWS + 2;
  if (map_free_positions(scanner, board, stamp, &map)) {
    score_positions(scanner, board, stamp, &map, metric, best);
  }
}
