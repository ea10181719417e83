/* Shapes as their bounding boxes, so that a rectangle method can give a first layout at once. */
#pragma once

#include "geom/instance.h"

/* Makes `boxed` the same instance with a rectangle for each item. Returns false when out of memory.
 */
bool snug_box_items(snug_arena *arena, const snug_instance *instance, snug_instance *boxed);

/* Puts each box where its shape lies in `layout`. The boxes may then overlap. */
bool snug_box_layout(snug_arena *arena, const snug_instance *instance, const snug_layout *layout,
                     snug_layout *boxed);

/* Turns an outcome for the boxes into one for the shapes, with only what is proved of those. */
bool snug_unbox_outcome(snug_arena *arena, const snug_instance *instance, snug_outcome *outcome);
