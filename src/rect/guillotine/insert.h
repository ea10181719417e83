/* Adds one part to the trees, where it spoils the least room. */
#pragma once

#include "base/random.h"
#include "rect/guillotine/forest.h"

/* Puts a waiting copy of the kind on one of these sheets. Returns false if it finds no place. */
bool snug_insert_part(snug_forest *forest, snug_random *random, uint32_t kind,
                      const uint32_t *sheets, uint32_t sheet_count);
