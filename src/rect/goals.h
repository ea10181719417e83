/* The `beam` method's search for each goal. Each fills in the outcome, and returns false when out
 * of memory. */
#ifndef SNUG_RECT_GOALS_H
#define SNUG_RECT_GOALS_H

#include "rect/packing.h"

/* "strip", "square" and "area". */
bool snug_enclose(snug_packing *packing, double proof_share, snug_outcome *outcome);

/* Its first and last steps alone: the best of the constructions with the least cost that the bounds
 * allow, and the outcome of a layout. */
bool snug_enclose_start(snug_packing *packing, snug_spots *spots, double *floor);
bool snug_enclose_finish(snug_packing *packing, const snug_spots *spots, double bound,
                         snug_outcome *outcome);

bool snug_fill_box(snug_packing *packing, snug_outcome *outcome);

bool snug_fill_bins(snug_packing *packing, snug_outcome *outcome);

#endif
