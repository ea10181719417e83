/* Large orders for "bins": finds good sheets, and repeats them. See docs/methods/orders.md. */
#pragma once

#include "search/filler.h"

/* Whether the search takes so many kinds and containers. If not, it sets the refusal. */
bool snug_orders_takes(const snug_instance *instance, double kinds, snug_outcome *outcome);

/* The caller sets the outcome's misfits and its bound, at which the search ends. `sheets`, which
 * may be NULL, is a layout in the filler's terms whose bins begin the first plan. Returns false
 * when out of memory. */
bool snug_orders_solve(snug_run *run, const snug_instance *instance, const snug_filler *filler,
                       const snug_layout *sheets, snug_outcome *outcome);
