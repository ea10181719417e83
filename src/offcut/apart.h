/* Whether two convex pieces keep their distance. */
#pragma once

#include "geom/convex.h"

/* True only if some line is found that has the pieces `needed` apart, which may be slightly below
 * 0. In doubt it is false. It adds its steps to `*work`. */
bool snug_offcut_are_apart(const snug_convex *one, const snug_convex *other, double needed,
                           double *work);
