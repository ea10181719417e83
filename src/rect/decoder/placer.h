/* Turns a sequence of orientations into placements in one container. It is the core of both
 * `snug.decoder` and `randomized`. One thread uses it, and it must not move once it is made. */
#pragma once

#include "rect/decoder/bottom_left.h"

typedef enum snug_rect_rule { SNUG_BOTTOM_LEFT, SNUG_BEST_FIT } snug_rect_rule;

typedef struct snug_rect_placer {
  /* The caller fills `sequence`. A kind that turns may be turned from the orientation there. */
  snug_orientation *sequence;
  /* The last call's, in the order in which they were made. Those of a kind stand for its earliest
   * copies in the sequence. */
  snug_rect_placement *placements;
  uint32_t placed;

  snug_rect_rule rule;
  snug_rect_instance rects; /* its `copies` is the length of the last sequence */
  snug_step *steps;
  snug_size_tables tables;
  snug_constructor constructor;
} snug_rect_placer;

/* Makes room for sequences of `rects->copies`. Set `with_ceiling` if a container will have a top or
 * obstacles. Returns false when out of memory. */
bool snug_rect_placer_init(snug_arena *arena, const snug_rect_instance *rects, snug_rect_rule rule,
                           bool with_ceiling, snug_rect_placer *self);

/* Places what fits of the first `count` of the sequence, and ends early when the run stops. Returns
 * the work, for the caller to charge. */
double snug_rect_place(snug_rect_placer *self, uint32_t count, snug_rect_container container,
                       snug_run *run, int worker);
