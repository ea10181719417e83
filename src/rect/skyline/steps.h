/* A skyline as a short array, which is cheap to copy. Searches keep many of these. */
#pragma once

#include "rect/skyline/skyline.h"

/* A step runs to the next one's x. An entry after the last holds the right wall's. Neighbours
 * always differ in height. */
typedef struct snug_step {
  int64_t x, y;
} snug_step;

/* Copies the steps with the stretch from `left` to `right` raised to `top`, and returns the new
 * count, which is at most two more. `to` must not be `from`. */
int snug_steps_raise(snug_step *to, const snug_step *from, int count, int64_t left, int64_t right,
                     int64_t top);

/* The narrowest valley below `ceiling`, and the lowest among those. Its sides are cut off at the
 * ceiling. Its width is 0 when the box is full. */
snug_valley snug_steps_narrowest_valley(const snug_step *steps, int count, int64_t ceiling);

/* Finds a stretch where a step has reached an obstacle, and the height to lift it to. */
bool snug_steps_meet_obstacle(const snug_step *steps, int count,
                              const snug_rect_container *container, snug_rect_obstacle *stretch);

/* Whether a box of this size can still stand anywhere on the steps. */
bool snug_steps_have_room(const snug_step *steps, int count, int64_t ceiling, snug_size size);
