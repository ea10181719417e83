#include "grid/relaxation.h"

#include <string.h>

static const double STEP = 0.9, TINY = 1e-9, CLOSE_ENOUGH = 0.002;
static const double MEMORY = 6; /* the means forget all but about the last sixth of the steps */
enum { STEPS_PER_CHECK = 8 };

typedef double two_sums __attribute__((vector_size(16)));

static size_t padded_columns(const snug_lattice *lattice) {
  return 3 * (size_t)lattice->columns + 4;
}

bool snug_relaxation_init(snug_arena *arena, const snug_lattice *lattice, snug_relaxation *self) {
  int layers = lattice->instance->nesting ? lattice->kinds : 1;
  size_t nodes = (size_t)lattice->nodes, kinds = (size_t)lattice->kinds,
         rows = (size_t)layers * nodes;
  *self = (snug_relaxation){
      .bound = INFINITY,
      .lattice = lattice,
      .layers = layers,
      .shares = SNUG_NEW(arena, double, kinds *nodes),
      .prices = SNUG_NEW(arena, double, rows),
      .mean_prices = SNUG_NEW(arena, double, rows),
      .loads = SNUG_NEW(arena, double, rows),
      .mean_loads = SNUG_NEW(arena, double, rows),
      .new_loads = SNUG_NEW(arena, double, rows),
      .count_prices = SNUG_NEW(arena, double, kinds),
      .count_loads = SNUG_NEW(arena, double, kinds),
      .prefix = SNUG_NEW(arena, double, padded_columns(lattice) * (size_t)lattice->rows),
      .sums = SNUG_NEW(arena, double, nodes)};
  for (int kind = 0; !arena->failed && kind < lattice->kinds; kind++) {
    double *prices = self->prices + (size_t)(kind % layers) * nodes,
           size = lattice->discs[kind].size;
    self->count_prices[kind] = 0.01 * lattice->values[kind];
    for (int node = 0; node < lattice->nodes; node++) {
      bool wanted = lattice->most[kind] > 0 && snug_lattice_allows(lattice, kind, node) &&
                    snug_lattice_value(lattice, kind * lattice->nodes + node) > 0;
      self->shares[(size_t)kind * nodes + (size_t)node] =
          wanted * (double)layers / (size * lattice->kinds);
      prices[node] = snug_max(prices[node], lattice->values[kind] / size);
    }
  }
  return !arena->failed;
}

/* Adds to `to`, for each node, the sum of `from` over the kind's disc about it. */
static void convolve(snug_relaxation *self, int kind, const double *from, double *to) {
  const snug_lattice *lattice = self->lattice;
  const snug_stencil *disc = &lattice->discs[kind];
  size_t columns = (size_t)lattice->columns, stride = padded_columns(lattice),
         widest = (size_t)disc->reach[0];
  for (size_t row = 0; row < (size_t)lattice->rows; row++) {
    double *prefix = self->prefix + row * stride + columns; /* the columns before it stay 0 */
    for (size_t column = 0; column <= columns + widest; column++) {
      prefix[column + 1] = prefix[column] + (column < columns ? from[row * columns + column] : 0);
    }
  }
  for (int row = 0; row < lattice->rows; row++) {
    double *out = to + (size_t)row * columns;
    for (int other = (int)snug_max(0, row - disc->rows + 1);
         other < snug_min(lattice->rows, row + disc->rows); other++) {
      int reach = disc->reach[other > row ? other - row : row - other];
      const double *low = self->prefix + (size_t)other * stride + columns - reach,
                   *high = low + 2 * (size_t)reach + 1;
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
  self->work += lattice->nodes * (4 + 0.4 * disc->rows);
}

/* What the prices charge a kind at each node. */
static const double *charges(snug_relaxation *self, int kind, const double *prices) {
  size_t nodes = (size_t)self->lattice->nodes;
  memset(self->sums, 0, nodes * sizeof *self->sums);
  convolve(self, kind, prices + (size_t)(kind % self->layers) * nodes, self->sums);
  return self->sums;
}

/* Close to e^(STEP * slope), but bounded. */
static double factor(double slope) {
  double half = STEP / 2 * snug_max(-1, snug_min(1, slope));
  return (1 + half) / (1 - half);
}

static double step_shares(snug_relaxation *self, int kind) {
  const snug_lattice *lattice = self->lattice;
  const double *charged = charges(self, kind, self->prices);
  double *shares = self->shares + (size_t)kind * (size_t)lattice->nodes, total = 0, value = 0;
  for (int node = 0; node < lattice->nodes; node++) {
    if (shares[node] > 0) {
      double own = lattice->site_values ? lattice->site_values[kind * lattice->nodes + node]
                                        : lattice->values[kind];
      shares[node] = snug_max(
          TINY, shares[node] * factor(1 - (charged[node] + self->count_prices[kind]) / own));
      total += shares[node];
      value += own * shares[node];
    }
  }
  convolve(self, kind, shares,
           self->new_loads + (size_t)(kind % self->layers) * (size_t)lattice->nodes);
  double load = total / snug_max(1, lattice->most[kind]);
  self->count_prices[kind] =
      snug_max(TINY * lattice->values[kind],
               self->count_prices[kind] * factor(2 * load - self->count_loads[kind] - 1));
  self->count_loads[kind] = load;
  return value / snug_max(1, load);
}

static void step_prices(snug_relaxation *self, double value) {
  size_t rows = (size_t)self->layers * (size_t)self->lattice->nodes;
  double weight = MEMORY / (MEMORY + self->steps++), least = TINY * value / (double)rows;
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
static void check_bound(snug_relaxation *self) {
  const snug_lattice *lattice = self->lattice;
  double bound = 0, heaviest = 1;
  for (int layer = 0; layer < self->layers; layer++) {
    double scale = 0, total = 0;
    for (int kind = layer; kind < lattice->kinds; kind += self->layers) {
      const double *charged = charges(self, kind, self->mean_prices);
      double count_price = snug_min(self->count_prices[kind], lattice->values[kind]);
      count_price =
          count_price > 0.98 * lattice->values[kind] ? lattice->values[kind] : count_price;
      bound += count_price * lattice->most[kind];
      for (int node = 0, site = kind * lattice->nodes; node < lattice->nodes; node++, site++) {
        if (self->shares[site] > 0) {
          scale = snug_max(scale, (snug_lattice_value(lattice, site) - count_price) /
                                      snug_max(charged[node], 1e-300));
        }
      }
    }
    for (int row = layer * lattice->nodes; row < (layer + 1) * lattice->nodes; row++) {
      total += self->mean_prices[row];
      heaviest = snug_max(heaviest, self->mean_loads[row]);
    }
    bound += scale * total;
  }
  self->bound = snug_min(self->bound, bound * (1 + 1e-9));
  self->converged = self->bound <= self->mean_value / heaviest * (1 + CLOSE_ENOUGH);
}

void snug_relaxation_advance(snug_relaxation *self, snug_run *run, int worker, double work) {
  while (self->work < work && !self->converged) {
    double value = 0;
    for (int kind = 0; kind < self->lattice->kinds; kind++) {
      if (!snug_run_continues(run, worker)) {
        return;
      }
      value += step_shares(self, kind);
    }
    step_prices(self, value);
    if (self->steps % STEPS_PER_CHECK == 1) {
      check_bound(self);
    }
  }
}
