/* What the rectangle goals share: the kinds, first layouts by construction, and layouts in whole
 * units. */
#pragma once

#include "rect/beam/repack.h"
#include "rect/skyline/construct.h"

/* The rules sort by perimeter, area, height, longer side (standing upright) and width. */
enum { SNUG_SEQUENCE_RULES = 5 };

typedef struct snug_rect_workspace {
  snug_run *run;
  snug_rect_instance rects;
  snug_size_tables tables;
  snug_constructor constructor; /* for worker 0 */
  snug_orientation *sequence;
  const snug_layout *start; /* to go on from, or NULL */
} snug_rect_workspace;

/* A layout in whole units. It always has room for every copy. */
typedef struct snug_rect_layout {
  snug_rect_placement *placements;
  uint32_t count;
} snug_rect_layout;

bool snug_workspace_init(snug_run *run, const snug_instance *instance, snug_rect_workspace *self);

/* The part of that which follows once `run` and `rects` are set. */
bool snug_workspace_prepare(snug_arena *arena, snug_rect_workspace *self);

bool snug_rect_layout_init(snug_arena *arena, const snug_rect_instance *rects,
                           snug_rect_layout *layout);

void snug_rect_layout_copy(snug_rect_layout *to, const snug_rect_layout *from);

/* The least box from the origin that holds the layout. */
snug_size snug_rect_layout_extent(const snug_rect_instance *rects, const snug_rect_layout *layout);

/* Orders `sequence` by one of the rules. Required copies come first, and under every second rule
 * those with more value for their area. */
bool snug_workspace_order(snug_rect_workspace *self, int rule);

/* Constructs with `sequence`, and charges for it. With `resume` it adds to `layout` what the last
 * construction left over. */
snug_built snug_workspace_construct(snug_rect_workspace *self, snug_rect_container container,
                                    bool resume, snug_rect_layout *layout);

/* Counts placements by kind, and adds them to `supply`. Returns its new number of entries. */
uint32_t snug_add_to_supply(snug_supply *supply, uint32_t supply_count,
                            const snug_rect_placement *placements, uint32_t count);
