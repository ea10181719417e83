/* A local search over sequences. A move swaps two copies or turns one, and is kept unless the
 * layout that the sequence constructs gets worse. Layouts are compared by their excess, the item
 * area above the least possible height, which still tells them apart when their heights are equal.
 *
 * In each round every searcher makes a short run of moves from the leading sequence, and the one
 * that ends with the least excess leads the next. So the leader's excess never grows, until a long
 * stall makes the search start afresh. The lowest layout need not have the least excess, and so it
 * is kept apart. */
#include "rect/skyline/perturb.h"

#include "rect/skyline/tuning.h"
#include "search/rounds.h"

#include <string.h>

typedef struct searcher_state {
  snug_orientation *sequence;
  double excess, moves;
  snug_skyline_solution lowest; /* of this round; its sequence is set only if it beats the best */
} searcher_state;

typedef struct snug_perturbation {
  snug_rounds rounds;
  const snug_rect_instance *rects;
  int64_t least_height;
  snug_skyline_solution *lowest;
  snug_constructor *constructors; /* by worker */
  snug_orientation *start, *leader;
  double leader_excess; /* infinite when the search is to start afresh */
  double fruitless_moves;
  double work_each; /* for a searcher in this round */
  int active;       /* how many searchers the round's work pays for */
} search;

static void copy_sequence(const search *self, snug_orientation *to, const snug_orientation *from) {
  memcpy(to, from, self->rects->copies * sizeof *to);
}

/* Swaps the copies at two ranks, or turns one when the ranks are equal. Doing it again undoes it.
 */
static void apply_move(const search *self, snug_orientation *sequence, uint32_t one,
                       uint32_t other) {
  snug_orientation moved = sequence[one];
  bool turns = one == other && self->rects->kinds[moved / 2].turns;
  sequence[one] = sequence[other];
  sequence[other] = turns ? moved ^ 1 : moved;
}

static void try_move(const search *self, snug_searcher *searcher) {
  searcher_state *state = searcher->state;
  uint32_t one = snug_random_below(&searcher->random, self->rects->copies);
  bool turns = self->rects->kinds[state->sequence[one] / 2].turns &&
               snug_random_chance(&searcher->random, SNUG_SKYLINE_TURN_CHANCE);
  uint32_t other = turns ? one : snug_random_below(&searcher->random, self->rects->copies);
  apply_move(self, state->sequence, one, other);
  snug_construction plan = {.sequence = state->sequence,
                            .container = self->rects->containers[0],
                            .target = self->least_height,
                            .excess_limit = state->excess,
                            .run = searcher->run,
                            .worker = searcher->worker};
  snug_built built = snug_construct(&self->constructors[searcher->worker], &plan);
  searcher->work += built.work;
  state->moves++;
  if (!built.complete) {
    apply_move(self, state->sequence, one, other);
    return;
  }
  state->excess = built.excess;
  if (built.height < state->lowest.height) {
    state->lowest.height = built.height;
    copy_sequence(self, state->lowest.sequence, state->sequence);
  }
}

static void search_one_round(const void *context, snug_searcher *searcher) {
  const search *self = context;
  searcher_state *state = searcher->state;
  if (searcher->number >= self->active) {
    return;
  }
  state->moves = 0;
  state->lowest.height = self->lowest->height;
  state->excess = self->leader_excess;
  /* At a fresh start, all searchers but the first turn half the copies at random. */
  bool afresh = isinf(self->leader_excess);
  copy_sequence(self, state->sequence, afresh ? self->start : self->leader);
  for (uint32_t rank = 0; afresh && searcher->number > 0 && rank < self->rects->copies; rank++) {
    if (snug_random_below(&searcher->random, 2) == 1) {
      apply_move(self, state->sequence, rank, rank);
    }
  }
  while (searcher->work < self->work_each && state->lowest.height > self->least_height &&
         snug_searcher_continues(searcher)) {
    try_move(self, searcher);
  }
}

/* Keeps the round's lowest layout if it is the best so far, and chooses the next leader. */
static void compare_searchers(search *self) {
  const snug_rounds *rounds = &self->rounds;
  const searcher_state *leader = rounds->searchers[0]->state;
  const snug_skyline_solution *lowest = &leader->lowest;
  for (int i = 0; i < self->active; i++) {
    const searcher_state *state = rounds->searchers[i]->state;
    leader = state->excess < leader->excess ? state : leader;
    lowest = state->lowest.height < lowest->height ? &state->lowest : lowest;
    self->fruitless_moves += state->moves;
  }
  if (lowest->height < self->lowest->height) {
    self->lowest->height = lowest->height;
    copy_sequence(self, self->lowest->sequence, lowest->sequence);
  }
  if (leader->excess < self->leader_excess) {
    self->fruitless_moves = 0;
  }
  copy_sequence(self, self->leader, leader->sequence);
  double copies = self->rects->copies;
  bool stalled = self->fruitless_moves > SNUG_SKYLINE_PATIENCE * copies * copies;
  self->leader_excess = stalled ? INFINITY : leader->excess;
}

snug_perturbation *snug_perturbation_make(snug_run *run, const snug_size_tables *tables,
                                          int64_t least_height, snug_skyline_solution *solution) {
  snug_arena *arena = &run->arena;
  uint32_t copies = tables->rects->copies;
  search *self = SNUG_NEW(arena, search, 1);
  if (!self) {
    return NULL;
  }
  *self = (search){.rects = tables->rects,
                   .least_height = least_height,
                   .lowest = solution,
                   .constructors = SNUG_NEW(arena, snug_constructor, SNUG_SKYLINE_SEARCHERS),
                   .start = SNUG_NEW(arena, snug_orientation, copies),
                   .leader = SNUG_NEW(arena, snug_orientation, copies),
                   .leader_excess = INFINITY};
  if (arena->failed || !snug_rounds_init(&self->rounds, run, arena, SNUG_SKYLINE_SEARCHERS,
                                         sizeof(searcher_state), search_one_round, self)) {
    return NULL;
  }
  for (int i = 0; i < SNUG_SKYLINE_SEARCHERS; i++) {
    searcher_state *state = self->rounds.searchers[i]->state;
    state->sequence = SNUG_NEW(arena, snug_orientation, copies);
    state->lowest.sequence = SNUG_NEW(arena, snug_orientation, copies);
    if (i < run->threads) {
      snug_constructor_init(arena, tables, false, &self->constructors[i]);
    }
  }
  if (arena->failed) {
    return NULL;
  }
  copy_sequence(self, self->start, solution->sequence);
  return self;
}

bool snug_perturbation_advance(snug_perturbation *self, double work) {
  int64_t height_before = self->lowest->height;
  work = snug_max(1, snug_min(work, self->rounds.run->work_left));
  self->work_each = work / SNUG_SKYLINE_SEARCHERS;
  self->active =
      (int)snug_min(SNUG_SKYLINE_SEARCHERS, ceil(work / snug_construction_work(self->rects)));
  snug_rounds_run(&self->rounds); /* The searchers allocate nothing, so it cannot fail. */
  compare_searchers(self);
  return self->lowest->height < height_before;
}

bool snug_skyline_improve(snug_best *best, const snug_size_tables *tables, int64_t least_height,
                          snug_skyline_solution *solution) {
  search *self = snug_perturbation_make(best->run, tables, least_height, solution);
  double work_each = snug_max(SNUG_SKYLINE_WORK_PER_ROUND, snug_construction_work(tables->rects));
  while (self && solution->height > least_height && snug_run_continues(best->run, 0)) {
    if (snug_perturbation_advance(self, SNUG_SKYLINE_SEARCHERS * work_each)) {
      double cost = snug_true_length(tables->rects, solution->height);
      snug_best_record(best, (snug_quality){.cost = cost});
    }
  }
  return self != NULL;
}
