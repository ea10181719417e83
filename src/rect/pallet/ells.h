/* Patterns that divide a pallet into L-shaped pieces, again and again. */
#pragma once

#include "rect/pallet/boxes.h"

/* Seeks up to `most` copies, and lays the best pattern, which is at least that of the table of
 * boxes. Returns false when out of memory. */
bool snug_pallet_lay_ells(snug_arena *arena, snug_pallet *pallet, snug_pallet_frame frame,
                          int most);
