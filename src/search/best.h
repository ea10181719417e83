/* The best layout so far. Every improvement of every solver passes through here, which reports it
 * and in the end writes the outcome. The layout itself stays with the solver, in the solver's own
 * form, and `write_layout` converts it when someone asks for it:
 *
 *   if (snug_quality_beats(quality, self->best.quality)) {
 *     ...copy the layout to where `write_layout` reads it...
 *     snug_best_record(&self->best, quality);
 *   }
 */
#pragma once

#include "base/run.h"
#include "search/quality.h"

typedef struct snug_best {
  snug_run *run;
  snug_goal goal;
  snug_outcome *outcome; /* its `bound` is read whenever it is needed, so a solver may tighten it */
  snug_layout_writer *write_layout;
  const void *source;
  double tolerance; /* a cost within this share of the bound is optimal */
  snug_quality quality;
} snug_best;

/* It has no layout yet, and the tolerance SNUG_AT_BOUND. */
snug_best snug_best_make(snug_run *run, snug_goal goal, snug_outcome *outcome,
                         snug_layout_writer *write_layout, const void *source);

/* Notes the quality of a new best layout, and reports the layout if it is complete. */
void snug_best_record(snug_best *self, snug_quality quality);

/* Whether the best layout meets the outcome's bound. */
bool snug_best_is_optimal(const snug_best *self);

/* Sets the outcome's `found`, `optimal` and `layout`. Returns false when out of memory. */
bool snug_best_finish(const snug_best *self);
