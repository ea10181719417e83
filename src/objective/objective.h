/* What the options `minimize` and `maximize` ask for: a weighted sum of terms of a numbered layout.
 * It is always a cost, so `maximize` arrives with its weights negated. An objective never changes,
 * and all searchers share it. Each searcher has a scorer of its own:
 *
 *   snug_score score = snug_scorer_afresh(scorer, layout);
 *   ...move some copies, and set the layout's size if the objective reads it...
 *   snug_score trial = snug_scorer_moved(scorer, layout, moved, count);
 *   if (...) snug_scorer_accept(scorer); else { snug_scorer_undo(scorer); ...move them back... }
 */
#pragma once

#include "base/run.h"
#include "objective/copies.h"

/* Less `violation` is better, and among equals less `cost`. Neither is NaN. */
typedef struct snug_score {
  double cost;
  double violation; /* 0 or more; only functions have one */
} snug_score;

/* Its length is `weight` times half the perimeter of the box round its fixed points and the centres
 * of its placed copies, whatever their bins. */
typedef struct snug_net {
  const int32_t *copies;
  int32_t count;
  snug_box fixed; /* round the fixed points; empty without any */
  double weight;
} snug_net;

/* If it fails, it stops the run and gives an infinite cost and violation. */
typedef snug_score snug_score_function(void *context, const snug_copies *layout);

typedef enum snug_term_kind {
  SNUG_TERM_WIDTH,
  SNUG_TERM_HEIGHT,
  SNUG_TERM_AREA,
  SNUG_TERM_WIRE_LENGTH,
  SNUG_TERM_IMBALANCE,
  SNUG_TERM_SEPARATION,
  SNUG_TERM_DISPLACEMENT,
  SNUG_TERM_FUNCTION,
} snug_term_kind;

/* Only the fields of its kind are set. */
typedef struct snug_term {
  snug_term_kind kind;
  double weight; /* may be negative */

  /* Wire length. Copy c is on the nets nets_of[first_net[c]] up to nets_of[first_net[c + 1] - 1].
   */
  const snug_net *nets;
  int32_t net_count;
  const int32_t *first_net, *nets_of;

  /* Imbalance. */
  const double *masses; /* of one copy of each item */
  snug_vec point;       /* a coordinate that is NaN stands for the container's centre */

  /* Separation: the least distance between two of these copies in one bin. */
  const int32_t *members;
  int32_t member_count;

  /* Displacement: where each copy was. One that was left out there costs nothing. */
  const snug_copy *places;

  /* A function. */
  snug_score_function *function;
  void *context;
} snug_term;

typedef struct snug_objective {
  const snug_term *terms;
  int term_count;
  bool reads_size;    /* if not, a search need not keep the layout's `size` up to date */
  bool only_worker_0; /* it has a function, which no other thread may call */
} snug_objective;

/* The point that an imbalance term measures from, in one bin. */
snug_vec snug_balance_point(const snug_term *term, const snug_copies *layout, int32_t bin);

/* The score by the terms' definitions, with nothing remembered. */
snug_score snug_objective_score(const snug_objective *objective, const snug_copies *layout);

typedef struct snug_scorer snug_scorer;

/* A scorer for layouts of the same instance as `layout`, or NULL when out of memory. */
snug_scorer *snug_scorer_new(snug_arena *arena, const snug_objective *objective,
                             const snug_copies *layout);

/* Scores any layout, and accepts it. */
snug_score snug_scorer_afresh(snug_scorer *self, const snug_copies *layout);

/* Scores a layout that differs from the one last scored (after an undo, the one last accepted) only
 * in its size, its bins and the listed copies. These may have moved, turned, changed bins, come in
 * or been left out; listing one twice, or one that is unchanged, does no harm. */
snug_score snug_scorer_moved(snug_scorer *self, const snug_copies *layout, const int32_t *moved,
                             int32_t count);

/* These keep, or forget, all moves since the last accepted layout. Neither touches the layout. */
void snug_scorer_accept(snug_scorer *self);
void snug_scorer_undo(snug_scorer *self);

/* The work that the scorer has done since this was last called, for the searcher to charge. */
double snug_scorer_take_work(snug_scorer *self);

/* All that decides between two layouts, in the order in which it counts. */
typedef struct snug_rank {
  double missing;   /* required copies left out */
  double goal_cost; /* for "fill" the value negated, for "bins" their cost, and otherwise 0 */
  snug_score score;
} snug_rank;

/* It takes time in proportion to the number of copies. */
snug_rank snug_rank_of(const snug_copies *layout, snug_score score);

bool snug_rank_beats(snug_rank one, snug_rank other);

/* Announces a new best layout, in place of snug_run_report. Its size must be up to date. */
void snug_report_scored(snug_run *run, const snug_copies *layout, snug_score score);
