/* Takes a world downhill: to a nearby minimum, or on to a state with no overlap at all. */
#pragma once

#include "smooth/world.h"

/* Whether the world's work limit and its run allow more work. */
bool snug_smooth_continues(snug_smooth_world *self);

/* Minimises the energy, and sets `now.energy`. It gives up once the energy will clearly stay above
 * `target`. With an infinite target it minimises more precisely. */
void snug_smooth_relax(snug_smooth_world *self, double target);

/* Estimates the cost that the relaxed state would have once hardened. It errs on the low side. */
double snug_smooth_hard_cost(const snug_smooth_world *self);

/* Lowers the pressure in stages until the state is valid. Returns false when that fails, or when
 * the cost will not be below `to_beat`. The pressure and the padding are put back. */
bool snug_smooth_harden(snug_smooth_world *self, double to_beat);

/* The same with a wide padding and short stages. It costs a little room, and far less work. */
bool snug_smooth_harden_roughly(snug_smooth_world *self, double to_beat);

/* For circles under the goal "circle": spreads a relaxed state from the centre until nothing
 * overlaps. It is far quicker than hardening, but looser. Returns false if it cannot be done. */
bool snug_smooth_spread(snug_smooth_world *self);

/* Whether the state, as last relaxed, violates nothing but its padding. */
bool snug_smooth_is_valid(const snug_smooth_world *self);
