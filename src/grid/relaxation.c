/* In the relaxation each site holds a share of a circle. A node's load, the sum of the shares that
 * cover it, may be at most 1, and so may a kind's load, its shares over its most copies. With
 * nesting only circles of one kind exclude each other, so each kind has its site_value layer of
 * nodes.
 *
 * A primal-dual method solves it. Every load has a price. A step multiplies up the shares that are
 * worth more than they pay, and the prices of the loads above 1, and lowers the others. The matrix
 * is a convolution with a disc, so prefix sums along rows stand in for it. Any prices, scaled until
 * every site pays its value, give a valid bound, so the method may stop at any time. */
#include "grid/relaxation.h"

#include "geom/tolerance.h"
#include "grid/tuning.h"

#include <string.h>

typedef double two_sums __attribute__((vector_size(16)));

/* A row of prefix sums is padded on both sides, so that no disc reaches past its ends. */
static size_t padded_columns(const snug_circle_grid *grid) {
  return 3 * (size_t)grid->columns + 4;
}

void snug_grid_relaxation_init(snug_arena *arena, const snug_circle_grid *grid,
                               snug_grid_relaxation *self) {
  int layers = grid->instance->nesting ? grid->kinds : 1;
  size_t nodes = (size_t)grid->nodes, kinds = (size_t)grid->kinds, rows = (size_t)layers * nodes;
  *self = (snug_grid_relaxation){
      .bound = INFINITY,
      .grid = grid,
      .layers = layers,
      .shares = SNUG_NEW(arena, double, kinds *nodes),
      .prices = SNUG_NEW(arena, double, rows),
      .mean_prices = SNUG_NEW(arena, double, rows),
      .loads = SNUG_NEW(arena, double, rows),
      .mean_loads = SNUG_NEW(arena, double, rows),
      .new_loads = SNUG_NEW(arena, double, rows),
      .count_prices = SNUG_NEW(arena, double, kinds),
      .count_loads = SNUG_NEW(arena, double, kinds),
      .prefix = SNUG_NEW(arena, double, padded_columns(grid) * (size_t)grid->rows),
      .sums = SNUG_NEW(arena, double, nodes)};
  for (int kind = 0; !arena->failed && kind < grid->kinds; kind++) {
    double *prices = self->prices + (size_t)(kind % layers) * nodes;
    double size = grid->discs[kind].size;
    self->count_prices[kind] = GRID_FIRST_COUNT_PRICE * grid->values[kind];
    for (int node = 0; node < grid->nodes; node++) {
      bool wanted = grid->most[kind] > 0 && snug_grid_allows(grid, kind, node) &&
                    snug_grid_value(grid, kind * grid->nodes + node) > 0;
      self->shares[(size_t)kind * nodes + (size_t)node] =
          wanted ? layers / (size * grid->kinds) : 0;
      prices[node] = snug_max(prices[node], grid->values[kind] / size);
    }
  }
}

/* Adds to `to`, for each node, the sum of `from` over the kind's disc about it. */
static void convolve(snug_grid_relaxation *self, int kind, const double *from, double *to) {
  const snug_circle_grid *grid = self->grid;
  const snug_grid_stencil *disc = &grid->discs[kind];
  size_t columns = (size_t)grid->columns, stride = padded_columns(grid);
  size_t widest = (size_t)disc->reach[0];
  for (size_t row = 0; row < (size_t)grid->rows; row++) {
    double *prefix = self->prefix + row * stride + columns; /* The padding before it stays 0. */
    for (size_t column = 0; column <= columns + widest; column++) {
      prefix[column + 1] = prefix[column] + (column < columns ? from[row * columns + column] : 0);
    }
  }
  for (int row = 0; row < grid->rows; row++) {
    double *out = to + (size_t)row * columns;
    for (int other = (int)snug_max(0, row - disc->rows + 1);
         other < snug_min(grid->rows, row + disc->rows); other++) {
      int reach = disc->reach[abs(other - row)];
      const double *low = self->prefix + (size_t)other * stride + columns - reach;
      const double *high = low + 2 * (size_t)reach + 1;
      size_t column = 0;
      for (two_sums sum, plus, minus; column + 2 <= columns; column += 2) {
        memcpy(&sum, out + column, sizeof sum);
        memcpy(&plus, high + column, sizeof plus);
        memcpy(&minus, low + column, sizeof minus);
        sum += plus - minus;
        memcpy(out + column, &sum, sizeof sum);
      }
      out[columns - 1] += column < columns ? high[column] - low[column] : 0;
    }
  }
  self->work += grid->nodes * (4 + 0.4 * disc->rows);
}

/* What the prices charge a kind at each node. */
static const double *charges(snug_grid_relaxation *self, int kind, const double *prices) {
  size_t nodes = (size_t)self->grid->nodes;
  memset(self->sums, 0, nodes * sizeof *self->sums);
  convolve(self, kind, prices + (size_t)(kind % self->layers) * nodes, self->sums);
  return self->sums;
}

/* Close to e^(GRID_STEP * slope), but bounded. */
static double factor(double slope) {
  double half = GRID_STEP / 2 * snug_max(-1, snug_min(1, slope));
  return (1 + half) / (1 - half);
}

/* Steps a kind's shares and the price of its count. Returns their value, cut down to its count. */
static double step_shares(snug_grid_relaxation *self, int kind) {
  const snug_circle_grid *grid = self->grid;
  const double *charged = charges(self, kind, self->prices);
  double *shares = self->shares + (size_t)kind * (size_t)grid->nodes, total = 0, value = 0;
  for (int node = 0; node < grid->nodes; node++) {
    if (shares[node] > 0) {
      double site_value =
          grid->site_values ? grid->site_values[kind * grid->nodes + node] : grid->values[kind];
      shares[node] = snug_max(
          GRID_LEAST_SHARE,
          shares[node] * factor(1 - (charged[node] + self->count_prices[kind]) / site_value));
      total += shares[node];
      value += site_value * shares[node];
    }
  }
  convolve(self, kind, shares,
           self->new_loads + (size_t)(kind % self->layers) * (size_t)grid->nodes);
  double load = total / snug_max(1, grid->most[kind]);
  self->count_prices[kind] =
      snug_max(GRID_LEAST_SHARE * grid->values[kind],
               self->count_prices[kind] * factor(2 * load - self->count_loads[kind] - 1));
  self->count_loads[kind] = load;
  return value / snug_max(1, load);
}

/* A price follows its load as extrapolated by one step, which damps oscillation. */
static void step_prices(snug_grid_relaxation *self, double value) {
  size_t rows = (size_t)self->layers * (size_t)self->grid->nodes;
  double weight = GRID_MEAN_WINDOW / (GRID_MEAN_WINDOW + self->steps);
  double least = GRID_LEAST_SHARE * value / (double)rows;
  self->steps++;
  for (size_t i = 0; i < rows; i++) {
    self->prices[i] =
        snug_max(least, self->prices[i] * factor(2 * self->new_loads[i] - self->loads[i] - 1));
    self->loads[i] = self->new_loads[i];
    self->new_loads[i] = 0;
    self->mean_prices[i] += weight * (self->prices[i] - self->mean_prices[i]);
    self->mean_loads[i] += weight * (self->loads[i] - self->mean_loads[i]);
  }
  self->mean_value += weight * (value - self->mean_value);
  self->work += 4.0 * (double)rows;
}

/* Each kind's count may take a price; the nodes' prices are then scaled to cover the rest. */
static void update_bound(snug_grid_relaxation *self) {
  const snug_circle_grid *grid = self->grid;
  double bound = 0, highest_load = 1;
  for (int layer = 0; layer < self->layers; layer++) {
    double scale = 0, total = 0;
    for (int kind = layer; kind < grid->kinds; kind += self->layers) {
      const double *charged = charges(self, kind, self->mean_prices);
      bool is_full = self->count_prices[kind] > GRID_FULL_COUNT_PRICE * grid->values[kind];
      double count_price = is_full ? grid->values[kind] : self->count_prices[kind];
      bound += count_price * grid->most[kind];
      for (int node = 0, site = kind * grid->nodes; node < grid->nodes; node++, site++) {
        if (self->shares[site] > 0) {
          scale = snug_max(scale, (snug_grid_value(grid, site) - count_price) /
                                      snug_max(charged[node], SNUG_TINY));
        }
      }
    }
    for (int row = layer * grid->nodes; row < (layer + 1) * grid->nodes; row++) {
      total += self->mean_prices[row];
      highest_load = snug_max(highest_load, self->mean_loads[row]);
    }
    bound += scale * total;
  }
  self->bound = snug_min(self->bound, bound * (1 + SNUG_DUAL_ROUNDING));
  self->converged = self->bound <= self->mean_value / highest_load * (1 + GRID_CONVERGED);
}

double snug_grid_relax(snug_grid_relaxation *self, const snug_searcher *searcher, double work) {
  self->work = 0;
  while (self->work < work && !self->converged) {
    double value = 0;
    for (int kind = 0; kind < self->grid->kinds; kind++) {
      if (!snug_searcher_continues(searcher)) {
        return self->work;
      }
      value += step_shares(self, kind);
    }
    step_prices(self, value);
    if (self->steps % GRID_STEPS_PER_BOUND == 1) {
      update_bound(self);
    }
  }
  return self->work;
}
