/* What the rectangle goals share: the kinds, first layouts by construction, and lists of spots. */
#ifndef SNUG_RECT_PACKING_H
#define SNUG_RECT_PACKING_H

#include "rect/construct.h"
#include "rect/repack.h"

enum { SNUG_SEQUENCE_RULES = 5 };

typedef struct snug_packing {
  snug_run *run;
  snug_kinds set;
  snug_face_tables tables;
  snug_constructor constructor; /* for worker 0 */
  snug_face *sequence;
} snug_packing;

/* Room for every copy. */
typedef struct snug_spots {
  snug_spot *at;
  uint32_t count;
} snug_spots;

bool snug_packing_init(snug_run *run, const snug_instance *instance, snug_packing *self);

bool snug_spots_init(snug_arena *arena, const snug_kinds *set, snug_spots *spots);

void snug_spots_copy(snug_spots *to, const snug_spots *from);

/* The least box round them. */
snug_size snug_spots_extent(const snug_kinds *set, const snug_spots *spots);

/* Orders `sequence` by one of the rules. Required copies come first, and under every second rule
 * those with more value for their area. */
bool snug_packing_order(snug_packing *self, int rule);

/* Constructs with `sequence`, and charges for it. With `resume` it adds to `spots` what the last
 * construction left over. */
snug_built snug_packing_construct(snug_packing *self, snug_space space, bool resume,
                                  snug_spots *spots);

/* Groups spots by kind, adding to `stock`. Returns the new number of entries. */
uint32_t snug_stock_spots(snug_stock *stock, uint32_t stock_count, const snug_spot *spots,
                          uint32_t count);

#endif
