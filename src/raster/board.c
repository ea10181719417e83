#include "raster/board.h"

#include <string.h>

bool snug_board_init(snug_arena *arena, const snug_raster_instance *raster, bool scannable,
                     snug_board *board) {
  size_t size = snug_bitmap_size(&raster->walls);
  *board = (snug_board){.raster = raster, .covered = raster->walls, .ones = raster->walls};
  board->covered.words = SNUG_NEW(arena, uint64_t, size * (scannable ? SNUG_SPAN_TABLES : 1));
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
  const snug_bitmap *walls = &board->raster->walls;
  low = (int)snug_max(0, low + board->raster->pad);
  high = (int)snug_min(walls->height, high + board->raster->pad);
  size_t bytes = (size_t)(high > low ? high - low : 0) * sizeof(uint64_t);
  for (int x = 0; x < walls->width && bytes > 0; x += 64) {
    memcpy(snug_bitmap_word(&board->covered, x, low), snug_bitmap_word(walls, x, low), bytes);
    if (board->raster->setup.ring) {
      memcpy(snug_bitmap_word(&board->ones, x, low), snug_bitmap_word(walls, x, low), bytes);
    } else {
      memset(snug_bitmap_word(&board->ones, x, low), 0, bytes);
    }
  }
  mark_stale(board, low, high);
}

void snug_board_clear(snug_board *board) {
  snug_board_clear_rows(board, -board->raster->pad, board->raster->height + board->raster->pad);
}

typedef enum stroke {
  COVER,       /* Empty cells become ones. */
  MARK_OVERLAP /* Ones, apart from walls, become more than one. */
} stroke;

/* Each slice falls across two columns of words, so it is drawn in two halves. */
static inline void draw(snug_board *board, const snug_slices *slices, int x, int y, int rows,
                        stroke how) {
  for (int i = 0; i < slices->count; i++) {
    const uint64_t *slice = slices->words + (size_t)i * ((size_t)slices->rows + 1) + 1;
    int left = x - 1 + i * SNUG_SLICE_CELLS, shift = left % 64;
    for (int half = 0; half < 2; half++) {
      const uint64_t *wall = snug_bitmap_word(&board->raster->walls, left + 64 * half, y);
      uint64_t *covered = snug_bitmap_word(&board->covered, left + 64 * half, y);
      uint64_t *ones = snug_bitmap_word(&board->ones, left + 64 * half, y);
      for (int row = 0; row < rows; row++) {
        uint64_t cells = half == 0 ? slice[row] << shift : slice[row] >> 1 >> (63 - shift);
        if (how == COVER) {
          ones[row] |= cells & ~covered[row];
          covered[row] |= cells;
        } else {
          ones[row] &= ~(cells & ~wall[row]);
        }
      }
    }
  }
}

void snug_board_cover(snug_board *board, snug_raster_placement placement) {
  const snug_sprite *sprite = placement.sprite;
  int offset = board->raster->pad - sprite->halo_width,
      rows = sprite->height + 2 * sprite->halo_width;
  draw(board, &sprite->halo, placement.x + offset, placement.y + offset, rows, COVER);
  mark_stale(board, placement.y + offset, placement.y + offset + rows);
}

void snug_board_add(snug_board *board, snug_raster_placement placement) {
  int pad = board->raster->pad;
  draw(board, &placement.sprite->body, placement.x + pad, placement.y + pad,
       placement.sprite->height, MARK_OVERLAP);
  snug_board_cover(board, placement);
}

double snug_board_refresh(snug_board *board) {
  size_t size = snug_bitmap_size(&board->covered), stride = (size_t)board->covered.stride;
  int low = board->stale_low, high = board->stale_high;
  for (int level = 1; level < SNUG_SPAN_TABLES; level++) {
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
  return RASTER_REFRESH_WORK * snug_max(0, high - low) * snug_word_columns(board->covered.width);
}

int snug_board_cell(const snug_board *board, int x, int y) {
  const snug_raster_instance *raster = board->raster;
  bool outside = x < 0 || y < 0 || x >= raster->width || y >= raster->height;
  x += raster->pad;
  y += raster->pad;
  if (outside || snug_bitmap_get(&raster->walls, x, y) || snug_bitmap_get(&board->ones, x, y)) {
    return 1;
  }
  return snug_bitmap_get(&board->covered, x, y) ? 2 : 0;
}
