/* The master: the linear program for what a plan still lacks, and the requests to the filler that
 * feed it. Each function that returns a bool returns false when out of memory. */
#pragma once

#include "orders/plan.h"
#include "orders/simplex.h"

typedef struct snug_master {
  snug_run *run;
  const snug_instance *instance;
  const snug_filler *filler;
  snug_orders_pool pool;
  snug_rounds rounds; /* each searcher fills one sheet */
  double sheet_work;  /* for each request */
  double dearest;     /* the cost that is 1 in the program */
  int next_container; /* to be asked for */
  uint64_t requests[ORDERS_MOST_CONTAINERS];

  const snug_orders_plan *plan; /* whose demand and stock the program has */
  snug_simplex simplex;
  const snug_pattern **patterns; /* of its columns, from the first that is no row's own */
  int pattern_count;
  int kind_rows[ORDERS_MOST_KINDS];       /* -1 for a kind that is not wanted */
  int stock_rows[ORDERS_MOST_CONTAINERS]; /* -1 for a stock that cannot run out */
  double mean_prices[ORDERS_MOST_KINDS];
  bool is_priced_out; /* the last pricing ended for want of better sheets */
} snug_master;

/* When a pricing ends: after so many requests in vain for each container, or else once every copy
 * is covered and the rounds or the work are spent, or the program's cost is down to `enough`. */
typedef struct snug_pricing {
  int patience;
  double rounds, work, enough;
} snug_pricing;

/* The caller releases `pool.arena`, whatever this returns. */
bool snug_master_init(snug_run *run, const snug_instance *instance, const snug_filler *filler,
                      snug_master *self);

/* Asks for one sheet of each container in stock, and gives the one with most value for its cost,
 * or NULL if nothing fits. */
bool snug_master_best_sheet(snug_master *self, const snug_orders_plan *plan, const double *values,
                            const snug_pattern **best);

/* Sets up and solves the program for what the plan lacks. The patterns come from the pool, or with
 * `narrows` from the last program, which must have been for a part of this plan. */
void snug_master_load(snug_master *self, const snug_orders_plan *plan, bool narrows);

/* Adds sheets that are filled at the program's prices, and solves it again, round after round. */
bool snug_master_price(snug_master *self, snug_pricing pricing);

/* What the program says that the rest of the plan will cost. */
double snug_master_cost(const snug_master *self);

/* The pattern that is basic in a row of the program, or NULL. */
const snug_pattern *snug_master_pattern(const snug_master *self, int row);
