/* Where the parts of a tree lie. Children follow each other from the lower left corner of their
 * piece. One that meets a defect moves across or along its row until it is clear. */
#pragma once

#include "base/run.h"
#include "rect/guillotine/forest.h"

/* Returns a part that finds no room on the sheet, or SNUG_NO_NODE if all do. It then has written
 * their placements, unless `placements` is NULL. */
uint32_t snug_position_parts(snug_forest *forest, uint32_t sheet, snug_rect_placement *placements);

/* Takes parts off a sheet until the rest fit it. If time runs out, it takes them all. */
void snug_make_sheet_fit(snug_forest *forest, uint32_t sheet, snug_run *run, int worker);

/* The first of the container's defects that a part meets, or NULL. */
const snug_rect_obstacle *snug_defect_under(const snug_rect_container *container,
                                            const int64_t corner[2], const int64_t size[2]);

/* The nearest far edge of a defect beyond `position` along an axis, or SNUG_UNBOUNDED. */
int64_t snug_next_defect_edge(const snug_rect_container *container, int axis, int64_t position);
