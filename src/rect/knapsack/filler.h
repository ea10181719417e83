/* Fills one sheet of a large order with guillotine cuts. */
#pragma once

#include "rect/instance.h"
#include "search/filler.h"

/* It cannot avoid obstacles, nor keep every rule with a single stage. */
bool snug_can_fill_with_cuts(const snug_rect_instance *rects);

/* Lays strips if they are preferred and keep the rule, and otherwise joins blocks. `placements` has
 * room for all that could fit. Returns false when out of memory. */
bool snug_fill_with_cuts(const snug_rect_instance *rects, const snug_sheet_request *request,
                         bool prefers_strips, snug_searcher *searcher,
                         snug_rect_placement *placements, uint32_t *count);
