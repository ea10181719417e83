/* Fills a box for value with strips, by dynamic programming. */
#pragma once

#include "rect/instance.h"
#include "search/filler.h"

/* The strips run along x, or along y if `transposed`. The container must have no obstacles.
 * `placements` has room for all that could fit. Returns false when out of memory. */
bool snug_fill_with_strips(const snug_rect_instance *rects, const snug_sheet_request *request,
                           bool transposed, snug_searcher *searcher,
                           snug_rect_placement *placements, uint32_t *count);
