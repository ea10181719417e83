/* Makes a layout of the kinds out of the workspace's `start`, for the goals to go on from. The
 * functions that return a bool return false when out of memory. */
#pragma once

#include "rect/workspace.h"

/* A seed that depends on the start too, so that a run does not repeat the one that made it. */
uint64_t snug_seed_after(uint64_t seed, const snug_layout *start);

/* Writes the start in whole units, pushed down and sorted by bin. It leaves out the copies that lie
 * at an oblique angle, or that no longer fit once they are rounded. */
bool snug_read_start(const snug_rect_workspace *workspace, snug_rect_layout *layout);

/* Adds as many as it can of the copies that the layout lacks to one bin, which holds the layout's
 * placements from `first` on. */
bool snug_insert_missing(const snug_rect_workspace *workspace, snug_rect_container container,
                         uint32_t first, snug_rect_layout *layout);

/* Both steps, for "strip", "square" and "area". */
bool snug_open_size_start(const snug_rect_workspace *workspace, snug_rect_layout *layout);
