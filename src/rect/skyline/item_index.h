/* Finds the earliest unplaced item of a sequence that has a wanted shape, in O(log n).
 *
 * Equal items are interchangeable, so the index holds orientations, each keyed by the rank of its
 * kind's earliest unplaced copy. Two sorted tables with a minimum tree over each answer all four of
 * the paper's searches, D1 to D4. The tables do not depend on the sequence, and threads share them.
 */
#pragma once

#include "rect/instance.h"

/* A rank is a position in the sequence. This one means that nothing was found. */
#define SNUG_NO_RANK UINT32_MAX

/* Orientations sorted by one side, the major one, and then by the other. */
typedef struct snug_size_table {
  int64_t *majors; /* the distinct ones, rising */
  uint32_t major_count;
  uint32_t *major_start; /* where each one's orientations begin; one more entry ends the last */
  int64_t *minors;       /* by position */
  uint32_t *position;    /* by orientation */
  uint32_t count;
} snug_size_table;

typedef struct snug_size_tables {
  const snug_rect_instance *rects;
  snug_size_table by_width, by_height;
} snug_size_tables;

typedef struct snug_item_index {
  const snug_size_tables *tables;
  uint32_t *width_tree, *height_tree; /* node i is the least of 2i and 2i + 1; leaves come last */
  uint32_t *next_of_kind;             /* by rank */
  uint32_t *first_of_kind;
  const snug_orientation *sequence;
  int64_t
      *least_height_tree; /* over the table by width, of unplaced copies; only under a ceiling */
} snug_item_index;

bool snug_size_tables_build(snug_arena *arena, const snug_rect_instance *rects,
                            snug_size_tables *tables);

/* Only an index made `with_ceiling` may be asked about a valley with little room above it. */
bool snug_item_index_init(snug_arena *arena, const snug_size_tables *tables, bool with_ceiling,
                          snug_item_index *index);

/* Makes every item of the sequence unplaced, in O(n). */
void snug_item_index_reset(snug_item_index *index, const snug_orientation *sequence);

/* The rank of the item with the best fitness for a valley, or of the earliest among equals;
 * SNUG_NO_RANK when none fits `room`. `left` and `right` are the heights of the valley's sides. If
 * the earliest item that is narrow enough is too tall, the widest that fits stands in for it. */
uint32_t snug_item_index_choose(const snug_item_index *index, snug_size room, int64_t left,
                                int64_t right);

/* Marks as placed the item at `rank`, which must be the earliest unplaced one of `kind`. */
void snug_item_index_take(snug_item_index *index, uint32_t rank, uint32_t kind);
