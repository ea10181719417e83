/* Lets several searches of one problem take turns, so that they share the budget by what they gain.
 *
 * A search's weight is its own base, plus a bonus that is whole when it has just gained, and fades
 * as the run goes on without another gain of its own. Each turn adds the work that it took, over
 * that weight, to the search's debt. The search with the least debt goes next. Only counted work
 * enters, so the order of turns depends neither on the clock nor on the threads. */
#pragma once

#include <stdbool.h>

typedef struct snug_turn_taker {
  double base_weight; /* at 0 it gets no turn */
  double gained_at;   /* the work that all had done when it last gained */
  double debt;
} snug_turn_taker;

/* The index of the search that goes next, or the first of equals. One must have a base weight. */
int snug_next_turn(const snug_turn_taker *takers, int count);

/* Records a turn that took `work`, at whose end all the searches together had done `total_work`. */
void snug_end_turn(snug_turn_taker *taker, double work, double total_work, bool gained);
