/* Many copies of one kind, as a pinwheel of five blocks that each hold a plain grid or a pinwheel
 * of their own. A search that places one copy at a time rarely finds these patterns. */
#pragma once

#include "rect/workspace.h"

/* Adds up to `most` copies in an empty box to the layout, and charges the run. */
void snug_pack_blocks(snug_run *run, const snug_rect_instance *rects, uint32_t kind, snug_size box,
                      uint32_t most, snug_rect_layout *layout);
