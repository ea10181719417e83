/* Puts the copies that a layout leaves out in its free places. */
#pragma once

#include "offcut/bins.h"

static inline bool snug_offcut_has_open_size(const snug_instance *instance) {
  return isinf(instance->containers->box.max.y);
}

/* No placed copy moves. For "bins" the layout must have room for one more bin for each copy.
 * Returns false when out of memory. */
bool snug_offcut_insert(snug_run *run, const snug_instance *instance, snug_layout *layout);
