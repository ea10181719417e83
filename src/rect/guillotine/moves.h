/* One move of the guillotine search: ruin, which takes a few parts out of the trees, and recreate,
 * which puts back as many waiting parts as it can. */
#pragma once

#include "rect/guillotine/forest.h"
#include "rect/guillotine/tuning.h"
#include "search/rounds.h"

typedef struct snug_saw_mover {
  snug_forest forest;
  snug_searcher *searcher;
  double cost_cap;                       /* the open sheets must together cost less */
  bool keeps_sheets;                     /* none is opened, closed or given another container */
  bool keeps_to_limited;                 /* moves look at the limited sheet alone */
  uint32_t sheets[SAW_SHEETS_IN_A_MOVE]; /* those that this move looks at */
  uint32_t sheet_count;
} snug_saw_mover;

void snug_saw_ruin(snug_saw_mover *self);

/* Gives up, and returns false, once the move is sure to add more weight left out than `most_loss`.
 */
bool snug_saw_recreate(snug_saw_mover *self, double most_loss);

/* Places every waiting copy that it can, kind after kind in this order. */
void snug_saw_place_all(snug_saw_mover *self, const uint32_t *order);

/* What a copy of the kind is worth before the search has changed its weight. */
double snug_saw_base_weight(const snug_rect_instance *rects, uint32_t kind);
