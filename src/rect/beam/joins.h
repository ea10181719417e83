/* Joins copies that share a side into larger rectangles, before a search. A length that few other
 * sides come near is seldom shared by chance, and a search that must find all such pairs by itself
 * rarely does. */
#pragma once

#include "rect/beam/search.h"

typedef struct snug_joins {
  struct snug_join_part *parts;
  uint32_t count;
} snug_joins;

/* Replaces the kinds of a task that needs all. Each new kind has one copy, and its `id` is the
 * index of a part. Returns false when out of memory. */
bool snug_join_copies(snug_arena *arena, snug_beam_task *task, snug_random *random,
                      snug_joins *joins);

/* Turns the result's placements of parts into placements of the original kinds. */
bool snug_split_joins(snug_arena *arena, const snug_joins *joins, snug_beam_result *result);
