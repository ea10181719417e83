/* The smallest copies clutter a search that has area to spare, though they will probably fit in its
 * holes. So they may be set aside, and inserted afterwards. */
#pragma once

#include "rect/beam/search.h"

/* Takes kinds of at most `area` in all off the end of the task's list, where the smallest are. */
void snug_set_small_kinds_aside(snug_beam_task *task, double area);

/* Adds the kinds' copies to a result in a box without obstacles, each in the first corner that is
 * free. Clears `found` when one has no place. Returns the work done. */
double snug_insert_small_kinds(const snug_rect_instance *rects, snug_size box,
                               const snug_beam_kind *kinds, int count, snug_beam_result *result);
