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
bool snug_stair_test_start(snug_arena *arena, snug_run *run, const snug_rect_instance *rects,
                           snug_size box, snug_stair_test **test);

/* Call it before the arena is released, even if the start has failed. `test` may be NULL. */
void snug_stair_test_release(snug_stair_test *test);

/* Spends and charges at most about `work`, on the run's threads, and sets the verdict. When the
 * copies fit, sets `layout`. Returns false when out of memory. */
bool snug_stair_test_advance(snug_stair_test *test, double work, snug_verdict *verdict,
                             snug_rect_layout *layout);

/* How much memory its states take. `test` may be NULL. */
size_t snug_stair_test_bytes(const snug_stair_test *test);
