/* A set of free boxes that finds the lowest in which a size fits, and those that touch a box. */
#pragma once

#include "packer/boxes.h"

typedef struct snug_packer_index {
  snug_arena *arena;
  struct snug_packer_node *root, *spare;
  int64_t align;          /* a position is a multiple of this */
  snug_packer_size limit; /* what lies further right, or higher, is of no use */
} snug_packer_index;

/* An empty index, whose limit is still to be set. */
bool snug_packer_index_init(snug_packer_index *index, snug_arena *arena, int64_t align);

void snug_packer_index_set_limit(snug_packer_index *index, snug_packer_size limit);

/* Adds a box that is not in the set. If memory runs out, the set is as it was. */
bool snug_packer_index_insert(snug_packer_index *index, snug_packer_box box);

/* Takes out a box that is in the set. It needs no memory. */
void snug_packer_index_erase(snug_packer_index *index, snug_packer_box box);

/* Whether the size fits in some box. If so, `place` is where it lies in the lowest of them, and of
 * those the leftmost. */
bool snug_packer_index_find(snug_packer_index *index, snug_packer_size size,
                            snug_packer_box *place);

/* Fills the list with the boxes that overlap or touch this one. */
bool snug_packer_index_touching(const snug_packer_index *index, snug_packer_box box,
                                snug_packer_list *list);
