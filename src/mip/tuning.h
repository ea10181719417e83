/* The numbers that tune the use of an outside solver. */
#pragma once

/* The solver's share of the time left. It looks at its clock only now and then, and needs time to
 * write its answer. */
static const double MIP_TIME_SHARE = 0.85;

/* Between two looks at the solver we sleep for a share of the time that it has run, so that a quick
 * answer is seen quickly. The limits are in seconds. */
static const double MIP_PAUSE_SHARE = 0.05, MIP_SHORTEST_PAUSE = 1e-4, MIP_LONGEST_PAUSE = 0.005;

enum { MIP_POLL_LINES = 256 }; /* written between two looks at the clock */

/* The greatest gain is scaled to about two to this power, well above the solvers' tolerances. */
enum { MIP_COST_EXPONENT = 10 };

/* Scaled losses are cut to this, so that a huge one does not drown the gains. */
static const double MIP_GREATEST_LOSS = 1e9;
