#include "raster/board.h"

#include <string.h>

bool snug_board_init(snug_arena *arena, const snug_stamps *set, bool scannable, snug_board *board) {
  size_t size = snug_bitmap_size(&set->walls);
  *board = (snug_board){.set = set, .covered = set->walls, .ones = set->walls};
  board->covered.words = SNUG_NEW(arena, uint64_t, size * (scannable ? SNUG_RUN_TABLES : 1));
  board->ones.words = SNUG_NEW(arena, uint64_t, size);
  if (arena->failed) {
    return false;
  }
  snug_board_clear(board);
  return true;
}

static void mark_stale(snug_board *board, int low, int high) {
  bool fresh = board->stale_low >= board->stale_high;
  board->stale_low = fresh || low < board->stale_low ? low : board->stale_low;
  board->stale_high = fresh || high > board->stale_high ? high : board->stale_high;
}

void snug_board_clear_rows(snug_board *board, int low, int high) {
  const snug_bitmap *walls = &board->set->walls;
  low = (int)snug_max(0, low + board->set->pad);
  high = (int)snug_min(walls->height, high + board->set->pad);
  size_t bytes = (size_t)(high > low ? high - low : 0) * sizeof(uint64_t);
  for (int x = 0; x < walls->width && bytes > 0; x += 64) {
    memcpy(snug_bitmap_word(&board->covered, x, low), snug_bitmap_word(walls, x, low), bytes);
    if (board->set->options.ring) {
      memcpy(snug_bitmap_word(&board->ones, x, low), snug_bitmap_word(walls, x, low), bytes);
    } else {
      memset(snug_bitmap_word(&board->ones, x, low), 0, bytes);
    }
  }
  mark_stale(board, low, high);
}

void snug_board_clear(snug_board *board) {
  snug_board_clear_rows(board, -board->set->pad, board->set->height + board->set->pad);
}

/* Each strip falls across two columns of words. `erase` turns covered cells into more than one;
 * otherwise uncovered cells become ones. */
static inline void apply(snug_board *board, const snug_strips *strips, int x, int y, int rows,
                         bool erase) {
  for (int i = 0; i < strips->count; i++) {
    const uint64_t *strip = strips->words + (size_t)i * ((size_t)strips->rows + 1) + 1;
    int left = x - 1 + i * SNUG_STRIP_CELLS, shift = left % 64;
    for (int half = 0; half < 2; half++) {
      const uint64_t *wall = snug_bitmap_word(&board->set->walls, left + 64 * half, y);
      uint64_t *covered = snug_bitmap_word(&board->covered, left + 64 * half, y);
      uint64_t *ones = snug_bitmap_word(&board->ones, left + 64 * half, y);
      for (int row = 0; row < rows; row++) {
        uint64_t cells = half ? strip[row] >> 1 >> (63 - shift) : strip[row] << shift;
        ones[row] = erase ? ones[row] & ~(cells & ~wall[row]) : ones[row] | (cells & ~covered[row]);
        covered[row] |= erase ? 0 : cells;
      }
    }
  }
}

void snug_board_cover(snug_board *board, snug_print print) {
  const snug_stamp *stamp = print.stamp;
  int offset = board->set->pad - stamp->reach, rows = stamp->height + 2 * stamp->reach;
  apply(board, &stamp->halo, print.x + offset, print.y + offset, rows, false);
  mark_stale(board, print.y + offset, print.y + offset + rows);
}

void snug_board_add(snug_board *board, snug_print print) {
  int pad = board->set->pad;
  apply(board, &print.stamp->body, print.x + pad, print.y + pad, print.stamp->height, true);
  snug_board_cover(board, print);
}

double snug_board_refresh(snug_board *board) {
  size_t size = snug_bitmap_size(&board->covered), stride = (size_t)board->covered.stride;
  int low = board->stale_low, high = board->stale_high;
  for (int level = 1; level < SNUG_RUN_TABLES; level++) {
    int half = 1 << (level - 1);
    for (int x = 0; x < board->covered.width; x += 64) {
      uint64_t *longer = snug_bitmap_word(&board->covered, x, 0) + (size_t)level * size;
      const uint64_t *shorter = longer - size;
      for (int y = low; y < high; y++) {
        longer[y] = shorter[y] | shorter[y] >> half | shorter[stride + (size_t)y] << (64 - half);
      }
    }
  }
  board->stale_low = board->stale_high = 0;
  return 4.0 * snug_max(0, high - low) * snug_word_columns(board->covered.width);
}

int snug_board_cell(const snug_board *board, int x, int y) {
  const snug_stamps *set = board->set;
  if (x < 0 || y < 0 || x >= set->width || y >= set->height ||
      snug_bitmap_get(&set->walls, x + set->pad, y + set->pad)) {
    return 1;
  }
  return snug_bitmap_get(&board->ones, x + set->pad, y + set->pad)
             ? 1
             : 2 * snug_bitmap_get(&board->covered, x + set->pad, y + set->pad);
}
