/* Fills a box for value with strips, by dynamic programming. */
#pragma once

#include "rect/instance.h"
#include "search/filler.h"

typedef struct snug_strip_form {
  bool transposed; /* the strips run along y instead of x */
  bool stacks;     /* copies may lie on top of each other in a strip, which takes a third stage */
  bool is_flush;   /* all in a strip are equally high, so that none needs trimming */
} snug_strip_form;

/* The container must have no obstacles. `placements` has room for all that could fit. Returns false
 * when out of memory. */
bool snug_fill_with_strips(const snug_rect_instance *rects, const snug_sheet_request *request,
                           snug_strip_form form, snug_searcher *searcher,
                           snug_rect_placement *placements, uint32_t *count);
