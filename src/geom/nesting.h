/* Which circle lies inside which. */
#pragma once

#include "geom/instance.h"

/* For each placement of a valid layout, the smallest placement that holds it plus one, or 0. NULL
 * when out of memory. */
int32_t *snug_find_holders(snug_arena *arena, const snug_instance *instance, snug_layout layout);
