/* The `beam` method's search for each goal. Each fills in the outcome, and returns false when out
 * of memory. */
#ifndef SNUG_RECT_GOALS_H
#define SNUG_RECT_GOALS_H

#include "rect/packing.h"

/* "strip", "square" and "area". */
bool snug_enclose(snug_packing *packing, snug_outcome *outcome);

bool snug_fill_box(snug_packing *packing, snug_outcome *outcome);

bool snug_fill_bins(snug_packing *packing, snug_outcome *outcome);

#endif
