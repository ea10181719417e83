/* The stages of finishing the last bin. Each takes its share of the budget, and leaves the layout
 * valid wherever it stops. When memory runs out, the run's arena says so. */
#pragma once

#include "offcut/bins.h"

/* Moves copies from the last bin to free places in the other bins, which are tried in this order.
 */
void snug_offcut_move_out(snug_offcut_bins *self, const snug_keyed *others, size_t count);

/* Packs each of the first few other bins afresh together with the last, and keeps the outcome if
 * less stays in the last. Returns whether any was kept. */
bool snug_offcut_repack(snug_offcut_bins *self, const snug_keyed *others, size_t count);

/* Pushes the last bin's copies to its bottom or left edge, whichever leaves the larger offcut. */
void snug_offcut_push(snug_offcut_bins *self);
