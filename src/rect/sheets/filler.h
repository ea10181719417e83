/* The filler for rectangles, which keeps every rule that `beam` does. */
#pragma once

#include "rect/instance.h"
#include "search/filler.h"

/* `rects` must outlast the filler. Returns false when out of memory. */
bool snug_rect_filler(snug_arena *arena, const snug_rect_instance *rects, snug_filler *filler);
