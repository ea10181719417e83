/* A scan has two steps. First it maps the free positions, a block of them at a time: a position is
 * free when none of the sprite's lookups finds a covered cell. Then it scores the free positions
 * with the metric, and keeps the best.
 *
 * The map has a bit for each position, and a border of clear bits, so that every position has eight
 * neighbours. A scan never changes the board. */
#include "raster/scan.h"

#include <string.h>

/* The window in stored coordinates, and how its map of free positions is laid out. */
typedef struct free_map {
  snug_cell_box window;
  int first_column, columns, rows;
  size_t stride;
  double polled_at;
} free_map;

snug_scanner snug_scanner_make(snug_run *run, const snug_raster_instance *raster, int worker) {
  uint64_t *free = SNUG_NEW(&run->arena, uint64_t, snug_bitmap_size(&raster->walls));
  return (snug_scanner){.run = run, .worker = worker, .free = free};
}

bool snug_raster_candidate_beats(snug_raster_candidate one, snug_raster_candidate other) {
  if (!one.placement.sprite || !other.placement.sprite) {
    return one.placement.sprite != NULL;
  }
  if (one.score != other.score) {
    return one.score > other.score;
  }
  if (one.placement.y != other.placement.y) {
    return one.placement.y < other.placement.y;
  }
  return one.placement.x != other.placement.x ? one.placement.x < other.placement.x
                                              : one.placement.sprite < other.placement.sprite;
}

static bool continues(snug_scanner *scanner, free_map *map) {
  if (scanner->work - map->polled_at < RASTER_WORK_PER_POLL) {
    return true;
  }
  map->polled_at = scanner->work;
  return snug_run_continues(scanner->run, scanner->worker);
}

static uint64_t *column_of(const snug_scanner *scanner, const free_map *map, int column) {
  return scanner->free + (size_t)(column + 1) * map->stride + 1;
}

/* Returns whether any position is free. */
static bool map_free_positions(snug_scanner *scanner, const snug_board *board,
                               const snug_sprite *sprite, free_map *map) {
  uint64_t any = 0;
  for (int column = 0; column < map->columns; column++) {
    int x = 64 * (map->first_column + column);
    uint64_t *free = column_of(scanner, map, column);
    for (int row = 0; row < map->rows; row += SNUG_BLOCK_ROWS) {
      const uint64_t *tables = snug_bitmap_word(&board->covered, x, map->window.bottom + row);
      int read = board->raster->kernels.free_block(
          tables, (size_t)board->covered.stride, sprite->lookups, sprite->lookup_count, free + row);
      scanner->work += RASTER_BLOCK_WORK + RASTER_LOOKUP_WORK * read;
      if (!continues(scanner, map)) {
        return false;
      }
    }
    /* The first and the last column of words may stick out of the window. */
    uint64_t inside =
        (x < map->window.left ? UINT64_MAX << (map->window.left - x) : UINT64_MAX) &
        (x + 63 > map->window.right ? UINT64_MAX >> (x + 63 - map->window.right) : UINT64_MAX);
    for (int row = 0; row < map->rows; row++) {
      free[row] &= inside;
      any |= free[row];
    }
    free[-1] = free[map->rows] = 0;
  }
  memset(column_of(scanner, map, -1) - 1, 0, map->stride * sizeof(uint64_t));
  memset(column_of(scanner, map, map->columns) - 1, 0, map->stride * sizeof(uint64_t));
  return any != 0;
}

/* The free positions whose eight neighbours are free too. A sprite there touches nothing. */
static uint64_t open_positions(const uint64_t *free, size_t stride) {
  const uint64_t *left = free - stride, *right = free + stride;
  uint64_t middle = free[-1] & free[0] & free[1];
  return middle & (middle << 1 | (left[-1] & left[0] & left[1]) >> 63) &
         (middle >> 1 | (right[-1] & right[0] & right[1]) << 63);
}

static void score_positions(snug_scanner *scanner, const snug_board *board,
                            const snug_sprite *sprite, free_map *map, const snug_metric *metric,
                            snug_raster_candidate *best) {
  /* In the open, a weighted sum is convex in the position unless a weight is negative, and it
   * misses what contact adds. Its best therefore lies on the rim of the free positions. */
  bool rim_only =
      !metric->callback && metric->distance_from_center >= 0 && metric->adjacent_ones >= 0;
  bool counts_contact = metric->adjacent_ones != 0 || metric->contact != 0;
  double contact_work = counts_contact ? snug_sprite_work(sprite) : 0;
  double work = metric->callback ? RASTER_CALLBACK_WORK : RASTER_POSITION_WORK + contact_work;
  snug_effect alone = {.ones = sprite->cells, .adjacent = sprite->own_adjacent};
  int pad = board->raster->pad;
  for (int column = 0; column < map->columns; column++) {
    const uint64_t *free = column_of(scanner, map, column);
    scanner->work += RASTER_WORD_WORK * map->rows;
    for (int row = 0; row < map->rows; row++) {
      uint64_t open = free[row] ? open_positions(free + row, map->stride) : 0;
      /* Each turn takes the lowest set bit, and the step clears it. */
      for (uint64_t bits = rim_only ? free[row] & ~open : free[row]; bits; bits &= bits - 1) {
        int bit = __builtin_ctzll(bits);
        snug_raster_placement placement = {sprite, 64 * (map->first_column + column) + bit - pad,
                                           map->window.bottom + row - pad};
        bool on_rim = (open >> bit & 1) == 0;
        snug_effect effect =
            counts_contact && on_rim ? snug_board_free_effect(board, placement) : alone;
        snug_raster_candidate candidate = {placement,
                                           snug_metric_score(metric, board, placement, effect)};
        /* Comparing the scores here spares most positions the call. A forbidden one has NaN, which
         * fails the comparison. */
        if (candidate.score >= (best->placement.sprite ? best->score : -INFINITY) &&
            snug_raster_candidate_beats(candidate, *best)) {
          *best = candidate;
        }
        scanner->work += work;
        if (metric->callback ? !snug_run_continues(scanner->run, 0) : !continues(scanner, map)) {
          return;
        }
      }
    }
  }
}

void snug_scan(snug_scanner *scanner, const snug_board *board, const snug_sprite *sprite,
               snug_cell_box window, const snug_metric *metric, snug_raster_candidate *best) {
  const snug_raster_instance *raster = board->raster;
  window = (snug_cell_box){
      (int)snug_max(window.left, 0) + raster->pad, (int)snug_max(window.bottom, 0) + raster->pad,
      (int)snug_min(window.right, raster->width - sprite->width) + raster->pad,
      (int)snug_min(window.top, raster->height - sprite->height) + raster->pad};
  scanner->work += RASTER_SCAN_WORK;
  if (window.left > window.right || window.bottom > window.top) {
    return;
  }
  free_map map = {.window = window,
                  .first_column = window.left / 64,
                  .columns = window.right / 64 - window.left / 64 + 1,
                  .rows = window.top - window.bottom + 1,
                  .polled_at = scanner->work};
  map.stride = (size_t)map.rows + SNUG_BLOCK_ROWS + 2;
  if (map_free_positions(scanner, board, sprite, &map)) {
    score_positions(scanner, board, sprite, &map, metric, best);
  }
}
