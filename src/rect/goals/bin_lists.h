/* A layout for "bins" as a linked list of placements for each bin, so that copies move between bins
 * cheaply. Each list is a stack, with the bin's highest copy on top. */
#pragma once

#include "rect/workspace.h"

#define SNUG_NO_SLOT UINT32_MAX

typedef struct snug_bin_list {
  int container;
  uint32_t first, count; /* its slots, from the top of the bin down */
  double area;           /* of its copies */
} snug_bin_list;

typedef struct snug_bin_lists {
  const snug_rect_instance *rects;
  snug_rect_placement *slots;
  uint32_t *next;      /* by slot: the next in its list */
  uint32_t first_free; /* of the list of slots that were given back */
  uint32_t used;       /* the slots from here on have never been in a list */
  snug_bin_list *bins; /* with room for one for each copy, and BINS_MOST_OPENED more */
  uint32_t bin_count;
  snug_bin_list missing; /* the copies in no bin; only their kinds mean anything */
} snug_bin_lists;

/* Returns false when out of memory. */
bool snug_bin_lists_init(snug_arena *arena, const snug_rect_instance *rects, snug_bin_lists *self);

void snug_bin_lists_clear(snug_bin_lists *self);

void snug_bin_lists_copy(snug_bin_lists *to, const snug_bin_lists *from);

/* A new, empty bin at the end. */
snug_bin_list *snug_bin_open(snug_bin_lists *self, int container);

/* Adds placements, which must go from the bottom up and lie no lower than those already there. */
void snug_bin_push(snug_bin_lists *self, snug_bin_list *list, const snug_rect_placement *placements,
                   uint32_t count);

/* Adds copies of a kind to the missing ones. */
void snug_bin_add_missing(snug_bin_lists *self, uint32_t kind, uint32_t count);

/* Takes out the top `count` placements, and writes them from the bottom up. */
void snug_bin_pop(snug_bin_lists *self, snug_bin_list *list, uint32_t count,
                  snug_rect_placement *placements);

/* Writes all of a list's placements from the bottom up. */
void snug_bin_read(const snug_bin_lists *self, const snug_bin_list *list,
                   snug_rect_placement *placements);

/* Gives up a bin, whose copies go missing. The last bin takes its place. */
void snug_bin_close(snug_bin_lists *self, uint32_t bin);

double snug_bin_lists_cost(const snug_bin_lists *self);

/* The bin that is least full for its size, or 0 when there is none. */
uint32_t snug_emptiest_bin(const snug_bin_lists *self);

/* Whether another bin of this container may be opened. */
bool snug_bin_may_open(const snug_bin_lists *self, int container);
