/* Many copies of one kind, as a pinwheel of five blocks that each hold a plain grid or a pinwheel
 * of their own. A search that places one copy at a time rarely finds these patterns. */
#pragma once

#include "rect/workspace.h"

/* Adds up to `most` copies in an empty box to `spots`. Returns the work done. */
double snug_pack_blocks(const snug_rect_instance *rects, uint32_t kind, snug_size box,
                        uint32_t most, uint64_t seed, snug_rect_layout *spots);
