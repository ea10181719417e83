/* Joins pieces that share a side into larger ones. A long side that few others come near is seldom
 * shared by chance, and a search that must find all such pairs by itself rarely does. */
#pragma once

#include "base/random.h"
#include "rect/beam/search.h"

typedef struct snug_joins {
  struct snug_part *parts;
  uint32_t count;
} snug_joins;

/* Replaces the task's pieces, of which all must be placed; a new piece's `kind` is a part. Joins
 * are rarer with more `caution`. Returns false when out of memory. */
bool snug_join_pieces(snug_arena *arena, snug_beam_task *task, double caution, snug_random *random,
                      snug_joins *joins);

/* Turns the result's spots, which place parts, into spots of the original kinds. */
bool snug_split_joins(snug_arena *arena, const snug_joins *joins, snug_beam_result *result);
