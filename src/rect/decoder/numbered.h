/* The decoder's placers for rectangles. */
#pragma once

#include "rect/decoder/placer.h"
#include "search/decoder.h"

/* Gives the decoder its placer. Every item must be a rectangle with only quarter turns for angles.
 * Returns false when out of memory. */
bool snug_decoder_use_rects(snug_arena *arena, snug_rect_rule rule, snug_decoder *decoder);
