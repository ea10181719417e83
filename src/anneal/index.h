/* Finds the copies near a box. Each copy is listed in the cell under its box's lower left corner.
 * The grid of cells wraps round, so it serves any size and any number of bins. A copy too large for
 * a cell goes in a list of its bin. */
#pragma once

#include "anneal/shapes.h"

typedef struct snug_anneal_entry {
  snug_box box;
  int32_t bin;
  int32_t list; /* a cell, the list of a bin's large copies, or -1 */
  int32_t next; /* in that list, or -1 */
  bool is_large;
} snug_anneal_entry;

typedef struct snug_anneal_index {
  snug_anneal_entry *entries; /* by copy */
  int32_t *heads;             /* of the cells' lists, and then the bins' */
  int32_t *loads;             /* how many copies each bin holds */
  uint32_t side;              /* in cells; a power of two */
  double cell, cells_a_length;
  int32_t *found; /* by the last query */
} snug_anneal_index;

/* Makes an empty index for layouts like `layout`. Returns false when out of memory. */
bool snug_anneal_index_init(snug_arena *arena, const snug_anneal_shapes *shapes,
                            const snug_copies *layout, snug_anneal_index *self);

/* Notes where a copy now lies, or that it is left out. */
void snug_anneal_index_put(snug_anneal_index *self, int32_t number, const snug_copy *copy);

/* Lists in `found` the copies of a bin whose boxes reach into `box`, and returns their number. */
int32_t snug_anneal_index_find(snug_anneal_index *self, int32_t bin, snug_box box, double *work);
