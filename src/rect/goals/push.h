/* Pushes the copies in one bin towards a wall, which also parts any that overlap. */
#pragma once

#include "rect/workspace.h"

/* Moves each copy to the left (axis 0) or down (axis 1), until it meets the wall or one of the
 * copies that were nearer to the wall, and then back out of any obstacle. Copies pass each other if
 * they overlap by no more than `forgiven` across the axis. Those that end outside the container are
 * taken out, and the rest keep their order from the wall. Returns false when out of memory. */
bool snug_push_to_wall(snug_allocator *allocator, const snug_rect_instance *rects,
                       const snug_rect_container *container, int axis, int64_t forgiven,
                       snug_rect_layout *bin);
