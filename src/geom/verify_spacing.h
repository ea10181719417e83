/* The verifier's rule that copies keep their distance from the walls, the obstacles and each other.
 */
#pragma once

#include "geom/verify.h"

/* Sets `violation` if the bin breaks the rule. Returns false when out of memory. */
bool snug_verify_spacing(snug_arena *scratch, const snug_claim *claim, snug_bin_contents contents,
                         snug_violation *violation);
