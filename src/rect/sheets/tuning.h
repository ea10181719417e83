/* The numbers that tune the filling of one sheet with rectangles. */
#pragma once

enum {
  SHEETS_MOST_CELLS = 4096,   /* along a side, in the knapsacks; longer sides are rounded */
  SHEETS_MOST_STACKS = 12,    /* of different heights, for one orientation */
  SHEETS_MOST_KNAPSACKS = 6,  /* for one sheet, as kinds run out */
  SHEETS_MOST_FOR_BEAM = 400, /* copies on a sheet, above which the beam is seldom asked */
  SHEETS_MOST_KINDS = 100,    /* that all take part in a sheet */
  SHEETS_BEST_KINDS = 12,     /* of more, so many take part for their value */
  SHEETS_SAMPLED_KINDS = 30,  /* and about so many by chance */
  SHEETS_RARE_TURN = 8,       /* the less promising method answers one request in so many */
};

/* The least work for one sheet, and the least for each copy that it may hold. */
static const double SHEETS_LEAST_WORK = 1e5, SHEETS_WORK_PER_COPY = 1e4;

/* With fewer copies of a kind than this on average, strips repeat too little to be of use. */
static const double SHEETS_COPIES_FOR_STRIPS = 4;
