/* Applies the exact test to one box after another, until no box that is better than the best layout
 * is left. */
#pragma once

#include "rect/box_cost.h"
#include "rect/exact/box_test.h"
#include "rect/exact/stair_test.h"

/* A staircase search with its memory. */
typedef struct snug_prover_stairs {
  snug_arena arena;
  snug_stair_test *test; /* or NULL */
} snug_prover_stairs;

typedef struct snug_prover {
  snug_rect_workspace *workspace;
  bool unable; /* the instance is too large for the test */

  /* Private. */
  snug_arena arena;
  bool is_testing;   /* `box` is under test */
  snug_proof *proof; /* the test by coordinates, or NULL */
  snug_prover_stairs stairs;
  double stairs_lead; /* how far the staircase search is ahead of its share of the work */
  snug_size box;
  int64_t leap;  /* for a strip or a square: how far above the bound to test next */
  int64_t width; /* for an area: the narrowest that is not yet ruled out */

  snug_prover_stairs top_stairs; /* on `top_box` */
  snug_size top_box;             /* the last that was begun */
  double top_lead;               /* how far it is ahead of its share of the work */
} snug_prover;

snug_prover snug_prover_make(snug_rect_workspace *workspace);

void snug_prover_release(snug_prover *self);

/* Spends about `work` on showing that nothing beats `cost`. It may raise `*bound`, or instead find
 * a better layout; `layout` is left empty otherwise. Returns false when out of memory. */
bool snug_prover_advance(snug_prover *self, double work, double cost, double *bound,
                         snug_rect_layout *layout);
