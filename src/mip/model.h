/* An integer linear model. Every variable runs from 0 to its upper bound, which is usually 1. */
#pragma once

#include "base/arena.h"

#define SNUG_MIP_MOST_ENTRIES 2e7
#define SNUG_MIP_MOST_LINES 2e6 /* columns, and rows */

typedef enum snug_sense { SNUG_AT_MOST, SNUG_AT_LEAST, SNUG_EQUAL } snug_sense;

typedef struct snug_mip_size {
  double columns, rows, entries; /* rows and entries may be overstated */
  bool at_least;                 /* it is too large even to count in full */
} snug_mip_size;

typedef struct snug_mip_row {
  size_t end; /* of its entries; they begin where the last row's end */
  snug_sense sense;
  double limit;
} snug_mip_row;

typedef struct snug_mip {
  bool maximise, relaxed; /* a relaxed model's variables need not be whole */
  int column_count, row_count;
  double *cost, *upper;
  double *start; /* a feasible solution for the solver to begin from, or NULL */
  snug_mip_row *rows;
  size_t entry_count;
  int *entry_column;
  double *entry_value;
} snug_mip;

/* Makes an empty model with binary variables, or sets `*refusal` to a message with its size when it
 * would be too large. Returns false when out of memory. */
bool snug_mip_init(snug_arena *arena, snug_mip_size size, snug_mip *model, const char **refusal);

/* Adds a term to the row in hand, unless its value is zero. */
static inline void snug_mip_add(snug_mip *model, int column, double value) {
  model->entry_column[model->entry_count] = column;
  model->entry_value[model->entry_count] = value;
  model->entry_count += value != 0 ? 1 : 0;
}

static inline size_t snug_mip_row_start(const snug_mip *model, int row) {
  return row > 0 ? model->rows[row - 1].end : 0;
}

/* Ends the row in hand. One with no terms is dropped, so zero must satisfy it. */
void snug_mip_end_row(snug_mip *model, snug_sense sense, double limit);

/* Whether the values meet every bound and row, within a solver's usual tolerance. */
bool snug_mip_allows(const snug_mip *model, const double *values);
