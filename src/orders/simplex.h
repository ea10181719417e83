/* A small linear program: the least cost of columns, each taken any amount from 0 up, such that
 * every row's sum reaches its demand. A row may also fall short, at ORDERS_MISSING_COST a unit, so
 * there is always a solution. Columns may be added between solves. */
#pragma once

#include "base/arena.h"

#include <stdint.h>

typedef struct snug_coefficient {
  int32_t row, amount;
} snug_coefficient;

typedef struct snug_simplex_column {
  double cost;
  int first, count; /* its coefficients */
} snug_simplex_column;

typedef struct snug_simplex {
  int rows;
  /* The first `rows` columns are the rows' shortfalls, and the next `rows` their surpluses. */
  snug_simplex_column *columns;
  int column_count, most_columns;
  snug_coefficient *coefficients;
  int coefficient_count;
  int *basis;      /* the columns in use, one for each row */
  double *amounts; /* of those columns */
  double *prices;  /* by row: what one more unit of demand would cost */
  double *inverse; /* of the basis, row after row */
  double *direction;
  int next_priced; /* the column at which the search for one to enter goes on */
} snug_simplex;

/* Returns false when out of memory. */
bool snug_simplex_init(snug_arena *arena, int most_rows, int most_columns, snug_simplex *self);

/* Starts a program without columns of the caller's. A negative demand, met by negative
 * coefficients, is an upper limit. */
void snug_simplex_reset(snug_simplex *self, const double *demands, int rows);

/* Returns the new column's index, or -1 if there is no room for it. */
int snug_simplex_add(snug_simplex *self, double cost, const snug_coefficient *coefficients,
                     int count);

/* What a unit of the column would save at the present prices. */
double snug_simplex_gain(const snug_simplex *self, int column);

/* Makes a few pivots and adds their work. Returns whether more may gain. */
bool snug_simplex_step(snug_simplex *self, double *work);

double snug_simplex_cost(const snug_simplex *self);

/* The sum by which the rows fall short. */
double snug_simplex_shortfall(const snug_simplex *self);
