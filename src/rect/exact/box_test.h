/* A complete test of whether every copy fits one box. It fixes each copy's x first, the largest
 * copy first, so that no column holds more than its height; then it looks for the y's. It can be
 * run a little at a time. */
#pragma once

#include "rect/exact/stacking.h"
#include "rect/workspace.h"

typedef struct snug_proof snug_proof;

/* Sets `*proof` to NULL when there are too many copies or coordinates. The container must have no
 * obstacles. Returns false when out of memory. */
bool snug_proof_start(snug_arena *arena, snug_run *run, const snug_rect_instance *rects,
                      snug_size box, snug_proof **proof);

/* Spends and charges about `work`, on the run's threads. When the copies fit, sets `layout`. */
snug_verdict snug_proof_advance(snug_proof *proof, double work, snug_rect_layout *layout);
