/* The second half of the exact test: with every x fixed, can the boxes be stacked under a ceiling?
 */
#pragma once

#include "base/run.h"
#include "rect/instance.h"

/* The most copies that the test takes. A set of them fits one 64-bit word. */
enum { SNUG_MOST_PROVED = 64 };

typedef enum snug_verdict { SNUG_UNDECIDED, SNUG_FITS, SNUG_REFUTED } snug_verdict;

typedef struct snug_column_box {
  int64_t x, y;
  snug_size size;
} snug_column_box;

/* What one searcher has spent in a round, and what may stop it. */
typedef struct snug_exact_budget {
  snug_run *run;
  int worker;
  double work, work_limit; /* stacking gives up as undecided past the limit */
} snug_exact_budget;

/* Sets each box's y when they fit. There are at most SNUG_MOST_PROVED. */
snug_verdict snug_stack_boxes(snug_exact_budget *budget, snug_column_box *boxes, int count,
                              int64_t ceiling);
