/* What the rectangle goals share: the kinds, first layouts by construction, and lists of spots. */
#pragma once

#include "rect/beam/repack.h"
#include "rect/skyline/construct.h"

enum { SNUG_SEQUENCE_RULES = 5 };

typedef struct snug_rect_workspace {
  snug_run *run;
  snug_rect_instance rects;
  snug_size_tables tables;
  snug_constructor constructor; /* for worker 0 */
  snug_orientation *sequence;
} snug_rect_workspace;

/* Room for every copy. */
typedef struct snug_rect_layout {
  snug_rect_placement *placements;
  uint32_t count;
} snug_rect_layout;

bool snug_workspace_init(snug_run *run, const snug_instance *instance, snug_rect_workspace *self);

bool snug_rect_layout_init(snug_arena *arena, const snug_rect_instance *rects,
                           snug_rect_layout *spots);

void snug_rect_layout_copy(snug_rect_layout *to, const snug_rect_layout *from);

/* The least box round them. */
snug_size snug_rect_layout_extent(const snug_rect_instance *rects, const snug_rect_layout *spots);

/* Orders `sequence` by one of the rules. Required copies come first, and under every second rule
 * those with more value for their area. */
bool snug_workspace_order(snug_rect_workspace *self, int rule);

/* Constructs with `sequence`, and charges for it. With `resume` it adds to `spots` what the last
 * construction left over. */
snug_built snug_workspace_construct(snug_rect_workspace *self, snug_rect_container space,
                                    bool resume, snug_rect_layout *spots);

/* Groups spots by kind, adding to `stock`. Returns the new number of entries. */
uint32_t snug_add_to_supply(snug_supply *stock, uint32_t stock_count,
                            const snug_rect_placement *spots, uint32_t count);
