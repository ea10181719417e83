/* The smallest pieces clutter a search that has area to spare, though they will probably fit in
 * its holes. So they may be set aside, and tucked in afterwards. */
#pragma once

#include "rect/beam/search.h"

/* Takes pieces of at most `area` in all off the end of the task's list, where the smallest are. */
void snug_set_crumbs_aside(snug_beam_task *task, double area);

/* Adds `count` pieces to a result in an empty box, the largest first, each in the first corner that
 * is free. Clears `found` when one has no place. */
void snug_tuck_crumbs_in(const snug_rect_instance *rects, snug_size box,
                         const snug_beam_kind *crumbs, int count, snug_beam_result *result);
