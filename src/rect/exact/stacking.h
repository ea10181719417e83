/* The second half of the exact test: with every x fixed, can the boxes be stacked under a ceiling?
 */
#pragma once

#include "base/run.h"
#include "rect/instance.h"

enum { SNUG_MOST_PROVED = 64 };

typedef enum snug_verdict { SNUG_UNDECIDED, SNUG_FITS, SNUG_REFUTED } snug_verdict;

typedef struct snug_column_box {
  int64_t x, y;
  snug_size size;
} snug_column_box;

typedef struct snug_stacking {
  snug_run *run;
  int worker;
  double work, work_limit; /* the test adds to the first, and is undecided past the second */
} snug_stacking;

/* Sets each box's y when they fit. There are at most SNUG_MOST_PROVED. */
snug_verdict snug_stack_boxes(snug_stacking *budget, snug_column_box *boxes, int count,
                              int64_t ceiling);
