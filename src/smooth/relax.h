/* Takes a model downhill: to a nearby minimum, or on to a layout with no overlap at all. */
#pragma once

#include "smooth/model.h"

/* Whether the model's budget and its run allow more work. */
bool snug_model_continues(snug_model *self);

/* Minimises, and sets `now.energy`. It gives up early when it is clear that the energy will stay
 * above `hope`. */
void snug_relax(snug_model *self, double hope);

/* The cost that the relaxed state would have without its overlaps. It errs on the low side. */
double snug_hard_cost(const snug_model *self);

/* Lowers the pressure, step by step, until the state is valid. Returns false when that fails, or
 * when its cost will not be below `to_beat`. The pressure and padding are put back. */
bool snug_harden(snug_model *self, double to_beat);

/* Whether the state, as last relaxed, has no true violation. */
bool snug_model_is_valid(const snug_model *self);
