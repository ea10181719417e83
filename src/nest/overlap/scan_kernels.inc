/* The kernels for scan.c. The including file has included kernels.inc, and defines VECTOR_BYTES as
 * the size of the processor's vectors. Whole numbers give the same results at any size. Sums may
 * wrap round, which differences of them undo. */

typedef uint16_t cell_vector __attribute__((vector_size(VECTOR_BYTES)));
typedef int16_t sum_vector __attribute__((vector_size(VECTOR_BYTES)));

enum { LANES = VECTOR_BYTES / sizeof(uint16_t) };

INLINE cell_vector load_cells(const uint16_t *from) {
  cell_vector cells;
  __builtin_memcpy(&cells, from, sizeof cells);
  return cells;
}

INLINE void store_cells(uint16_t *to, cell_vector cells) {
  __builtin_memcpy(to, &cells, sizeof cells);
}

TARGET static void add_shadow(const snug_window *window, const snug_shadow *shadow, snug_cell at,
                              uint16_t weight) {
  int first_row = at.row < 0 ? -at.row : 0;
  int end_row = at.row + shadow->rows < window->rows ? shadow->rows : window->rows - at.row;
  int first = at.column < 0 ? -at.column / LANES * LANES : 0;
  int end =
      at.column + shadow->columns < window->columns ? shadow->columns : window->columns - at.column;
  const uint16_t *from = shadow->cells;
  uint16_t *cells = window->cells;
  ptrdiff_t stride = window->stride, own_stride = shadow->stride;
  for (int x = first; x < end; x += LANES) {
    for (int y = first_row; y < end_row; y++) {
      uint16_t *to = cells + (at.row + y + 1) * stride + at.column + x;
      store_cells(to, load_cells(to) + weight * load_cells(from + y * own_stride + x));
    }
  }
}

TARGET static void sum_columns(const snug_window *window) {
  uint16_t *cells = window->cells;
  ptrdiff_t stride = window->stride, rows = window->rows;
  for (int x = 0; x < window->columns; x += LANES) {
    cell_vector sum = {0};
    for (ptrdiff_t y = 1; y <= rows; y++) {
      sum += load_cells(cells + y * stride + x);
      store_cells(cells + y * stride + x, sum);
    }
  }
}

/* For each of a vector's columns, the lowest sum so far and its row. */
typedef struct lowest_sums {
  sum_vector sum, row;
} lowest_sums;

/* Lanes that are set in `shunned` are left as they are. */
INLINE void keep_lower(lowest_sums *best, cell_vector sums, int row, sum_vector shunned) {
  sum_vector halved = (sum_vector)(sums >> 1); /* so that it can be compared as a signed number */
  sum_vector is_lower = (halved < best->sum) & ~shunned;
  best->sum = (halved & is_lower) | (best->sum & ~is_lower);
  best->row = ((int16_t)row & is_lower) | (best->row & ~is_lower);
}

/* Four rows go together, which spreads the cost of looking up each run. */
INLINE lowest_sums scan_columns(const snug_window *window, const snug_shadow *shadow, int x,
                                int rows, snug_cell shunned) {
  static const int16_t COUNTING[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  const sum_vector none = {0};
  sum_vector apart =
      (sum_vector)load_cells((const uint16_t *)COUNTING) + (int16_t)(x - shunned.column);
  sum_vector is_near =
      (apart >= (int16_t)-NEST_SHUNNED_CELLS) & (apart <= (int16_t)NEST_SHUNNED_CELLS);
  lowest_sums best = {none + INT16_MAX, none};
  ptrdiff_t stride = window->stride;
  for (int y = 0; y < rows; y += 4) {
    cell_vector sums[4] = {{0}};
    for (const snug_shadow_run *run = shadow->runs; run < shadow->runs + shadow->run_count; run++) {
      const uint16_t *low = window->cells + (y + run->first) * stride + x + run->column;
      const uint16_t *high = window->cells + (y + run->end) * stride + x + run->column;
#pragma GCC unroll 4
      for (int k = 0; k < 4; k++) {
        sums[k] += load_cells(high + k * stride) - load_cells(low + k * stride);
      }
    }
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++) {
      if (y + k < rows) {
        bool row_is_near = abs(y + k - shunned.row) <= NEST_SHUNNED_CELLS;
        keep_lower(&best, sums[k], y + k, row_is_near ? is_near : none);
      }
    }
  }
  return best;
}

TARGET static int best_cell(const snug_window *window, const snug_shadow *shadow, snug_cell end,
                            snug_cell shunned, snug_cell *found) {
  int least = INT16_MAX;
  for (int x = 0; x < end.column; x += LANES) {
    lowest_sums best = scan_columns(window, shadow, x, end.row, shunned);
    int lanes = end.column - x < LANES ? end.column - x : LANES, chosen = 0;
    for (int i = 1; i < lanes; i++) {
      chosen = best.sum[i] < best.sum[chosen] ? i : chosen;
    }
    if (best.sum[chosen] < least) {
      least = best.sum[chosen];
      *found = (snug_cell){x + chosen, best.row[chosen]};
    }
  }
  return least < INT16_MAX ? least : -1;
}
