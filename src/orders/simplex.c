/* The revised primal simplex method, with a dense inverse. The basis is always feasible, and the
 * inverse, the amounts and the prices are updated at each pivot. They are never computed afresh,
 * because a program is short-lived and only advises: no layout's validity rests on it. */
#include "orders/simplex.h"

#include "base/random.h"
#include "orders/tuning.h"

#include <math.h>
#include <string.h>

bool snug_simplex_init(snug_arena *arena, int most_rows, int most_columns, snug_simplex *self) {
  size_t rows = (size_t)most_rows;
  *self = (snug_simplex){.most_columns = most_columns + 2 * most_rows};
  self->columns = SNUG_NEW(arena, snug_simplex_column, (size_t)self->most_columns);
  self->coefficients = SNUG_NEW(arena, snug_coefficient, ORDERS_MOST_ENTRIES);
  self->basis = SNUG_NEW(arena, int, rows);
  self->amounts = SNUG_NEW(arena, double, rows);
  self->prices = SNUG_NEW(arena, double, rows);
  self->inverse = SNUG_NEW(arena, double, rows *rows);
  self->direction = SNUG_NEW(arena, double, rows);
  return !arena->failed;
}

static double *inverse_row(const snug_simplex *self, int row) {
  return self->inverse + (size_t)row * (size_t)self->rows;
}

void snug_simplex_reset(snug_simplex *self, const double *demands, int rows) {
  self->rows = rows;
  self->column_count = self->coefficient_count = self->next_priced = 0;
  memset(self->inverse, 0, (size_t)rows * (size_t)rows * sizeof *self->inverse);
  for (int row = 0; row < rows; row++) {
    /* An upper limit may not be passed at any price that the demands could pay. */
    double cost = demands[row] > 0 ? ORDERS_MISSING_COST : INFINITY;
    snug_simplex_add(self, cost, &(snug_coefficient){row, 1}, 1);
  }
  snug_random random = {0};
  for (int row = 0; row < rows; row++) {
    int surplus = snug_simplex_add(self, 0, &(snug_coefficient){row, -1}, 1);
    bool is_short = demands[row] > 0;
    self->basis[row] = is_short ? row : surplus;
    self->amounts[row] = fabs(demands[row]) + ORDERS_PERTURBATION * snug_random_unit(&random);
    self->prices[row] = is_short ? ORDERS_MISSING_COST : 0;
    inverse_row(self, row)[row] = is_short ? 1 : -1;
  }
}

int snug_simplex_add(snug_simplex *self, double cost, const snug_coefficient *coefficients,
                     int count) {
  if (self->column_count == self->most_columns ||
      self->coefficient_count + count > ORDERS_MOST_ENTRIES) {
    return -1;
  }
  memcpy(self->coefficients + self->coefficient_count, coefficients,
         (size_t)count * sizeof *coefficients);
  self->columns[self->column_count] = (snug_simplex_column){cost, self->coefficient_count, count};
  self->coefficient_count += count;
  return self->column_count++;
}

static double product(const snug_simplex *self, int column, const double *by_row) {
  const snug_coefficient *coefficients = self->coefficients + self->columns[column].first;
  double sum = 0;
  for (int i = 0; i < self->columns[column].count; i++) {
    sum += coefficients[i].amount * by_row[coefficients[i].row];
  }
  return sum;
}

double snug_simplex_gain(const snug_simplex *self, int column) {
  return product(self, column, self->prices) - self->columns[column].cost;
}

/* The column with the most gain in the next block that has any, or -1 at the optimum. */
static int choose_entering(snug_simplex *self, double *work) {
  int best = -1;
  double most = ORDERS_ZERO_GAIN;
  int block = ORDERS_PRICING_BLOCK + 2 * self->rows;
  for (int seen = 0; seen < self->column_count && (best < 0 || seen < block); seen++) {
    int column = self->next_priced;
    self->next_priced = column + 1 < self->column_count ? column + 1 : 0;
    double gain = snug_simplex_gain(self, column);
    if (gain > most) {
      most = gain;
      best = column;
    }
    *work += 5 + self->columns[column].count;
  }
  return best;
}

/* Sets the direction, and returns the row whose amount it first brings to zero, or -1. */
static int choose_leaving(snug_simplex *self, int entering) {
  int best = -1;
  double least = INFINITY;
  for (int row = 0; row < self->rows; row++) {
    double rate = product(self, entering, inverse_row(self, row));
    self->direction[row] = rate;
    if (rate > ORDERS_ZERO_PIVOT && self->amounts[row] < least * rate) {
      least = self->amounts[row] / rate;
      best = row;
    }
  }
  return best;
}

static void add_multiple(double *restrict to, const double *restrict from, double factor,
                         int count) {
  for (int i = 0; i < count; i++) {
    to[i] += factor * from[i];
  }
}

static void pivot(snug_simplex *self, int entering, int leaving, double *work) {
  double gain = snug_simplex_gain(self, entering), scale = 1 / self->direction[leaving];
  double *pivot_row = inverse_row(self, leaving);
  for (int i = 0; i < self->rows; i++) {
    pivot_row[i] *= scale;
  }
  self->amounts[leaving] *= scale;
  for (int row = 0; row < self->rows; row++) {
    double rate = self->direction[row];
    if (row != leaving && rate != 0) {
      add_multiple(inverse_row(self, row), pivot_row, -rate, self->rows);
      self->amounts[row] = fmax(0, self->amounts[row] - rate * self->amounts[leaving]);
      *work += 0.6 * self->rows;
    }
  }
  add_multiple(self->prices, pivot_row, -gain, self->rows);
  self->basis[leaving] = entering;
  *work += self->rows * (10.0 + self->columns[entering].count);
}

bool snug_simplex_step(snug_simplex *self, double *work) {
  for (int i = 0; i < self->rows; i++) {
    int entering = choose_entering(self, work);
    int leaving = entering < 0 ? -1 : choose_leaving(self, entering);
    if (leaving < 0) {
      return false;
    }
    pivot(self, entering, leaving, work);
  }
  return self->rows > 0;
}

double snug_simplex_cost(const snug_simplex *self) {
  double cost = 0;
  for (int row = 0; row < self->rows; row++) {
    cost += self->amounts[row] * self->columns[self->basis[row]].cost;
  }
  return cost;
}

double snug_simplex_shortfall(const snug_simplex *self) {
  double shortfall = 0;
  for (int row = 0; row < self->rows; row++) {
    shortfall += self->basis[row] < self->rows ? self->amounts[row] : 0;
  }
  return shortfall;
}
