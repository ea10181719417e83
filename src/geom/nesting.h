/* Which circle lies inside which. */
#pragma once

#include "geom/instance.h"

/* For each placement of a valid layout, the number, counted from 1, of the smallest circle that
 * holds it, or 0 if none does. Returns NULL when out of memory. */
int32_t *snug_find_holders(snug_arena *arena, const snug_instance *instance, snug_layout layout);
