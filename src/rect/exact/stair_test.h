/* A second complete test of whether every copy fits one box, for few copies. It tries orders of the
 * copies rather than coordinates, so long sides do not slow it. It can be run a little at a time.
 */
#pragma once

#include "rect/exact/stacking.h"
#include "rect/workspace.h"

typedef struct snug_stair_test snug_stair_test;

/* Sets `*test` to NULL when there are too many copies, or the box is too small or too large. Each
 * copy must fit the box, and the container must have no obstacles. Returns false when out of
 * memory. */
bool snug_stair_test_start(snug_arena *arena, const snug_rect_instance *rects, snug_size box,
                           snug_stair_test **test);

/* Turns to a box that lies within the present one, and keeps what it has learnt. Returns false, and
 * does nothing, for any other box. */
bool snug_stair_test_shrink(snug_stair_test *test, snug_size box);

/* Spends and charges about `work`. When the copies fit, sets `layout`. The verdict is undecided if
 * the arena has failed. */
snug_verdict snug_stair_test_advance(snug_stair_test *test, snug_run *run, double work,
                                     snug_rect_layout *layout);

/* Whether it has taken all the memory that it may, and so can go no further. */
bool snug_stair_test_is_full(const snug_stair_test *test);
