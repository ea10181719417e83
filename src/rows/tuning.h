/* The numbers that tune the rows for the goal "circle". */
#pragma once

enum { ROWS_BISECTIONS = 12 };
static const double ROWS_GROWTH = 1.25; /* of a radius that is too small, until one is enough */

/* A row is staggered while its circles have this share of the last row's pitch. */
static const double ROWS_ALIKE = 0.9;

/* So many offsets are tried along each axis, but fewer if the copies times the offsets would pass
 * the second number. */
static const double ROWS_OFFSETS = 6, ROWS_MOST_COPIES_TRIED = 2e5;

static const double ROWS_WORK_PER_ITEM = 200, ROWS_WORK_PER_PIECE = 30;
static const double ROWS_WORK_PER_COPY = 30; /* in one search for a radius */
