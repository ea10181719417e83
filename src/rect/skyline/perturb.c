#include "rect/skyline/perturb.h"

#include "base/random.h"
#include "base/team.h"

#include <string.h>

/* In each round, every member of a group regenerates itself from the leader, and the best member
 * leads the next. A member makes a short run of perturbations rather than one, so that a round is
 * long enough to share between threads. Solutions are compared by the item area above a target
 * height, which still tells them apart when their heights are equal. */

enum { GROUP_SIZE = 8 };
static const double WORK_PER_MEMBER = 2e6;
static const double WORK_PER_RESET = 8, WORK_PER_PLACEMENT = 50; /* for each item */
static const double TURN_SHARE = 0.25;
static const double PATIENCE = 20; /* fruitless tries before a fresh start, per pair of items */

typedef struct member {
  snug_orientation *sequence;
  snug_built built;
  double work, tries;
  snug_orientation *record; /* the lowest sequence met, if lower than the best so far */
  int64_t record_height;
} member;

typedef struct search {
  snug_run *run;
  snug_improvement *best;
  const snug_rect_instance *rects;
  snug_constructor constructors[GROUP_SIZE]; /* by worker */
  member members[GROUP_SIZE];
  snug_orientation *start, *leader;
  double leader_excess; /* infinite when the group is to start afresh */
  double fruitless_tries;
  int64_t target;
  uint64_t round;
} search;

static void copy_sequence(const search *self, snug_orientation *to, const snug_orientation *from) {
  memcpy(to, from, self->rects->copies * sizeof *to);
}

/* Swaps two items, or turns one when the two ranks are equal. Doing it again undoes it. */
typedef struct move {
  uint32_t one, other;
} move;

static void apply(const search *self, snug_orientation *sequence, move change) {
  snug_orientation one = sequence[change.one];
  sequence[change.one] = sequence[change.other];
  sequence[change.other] = one ^ (change.one == change.other && self->rects->kinds[one / 2].turns);
}

static move random_move(const search *self, const snug_orientation *sequence, snug_random *random) {
  uint32_t one = snug_random_below(random, self->rects->copies);
  if (self->rects->kinds[sequence[one] / 2].turns && snug_random_unit(random) < TURN_SHARE) {
    return (move){one, one};
  }
  return (move){one, snug_random_below(random, self->rects->copies)};
}

static snug_built evaluate(search *self, member *one, int worker, double excess_limit) {
  snug_built built =
      snug_construct(&self->constructors[worker],
                     &(snug_construction){one->sequence, self->rects->containers[0], 0,
                                          self->target, excess_limit, NULL, self->run, worker});
  one->work += WORK_PER_RESET * self->rects->copies + WORK_PER_PLACEMENT * built.placed;
  one->tries++;
  if (built.complete && built.height < one->record_height) {
    one->record_height = built.height;
    copy_sequence(self, one->record, one->sequence);
  }
  return built;
}

static void run_member(void *context, int task, int worker) {
  search *self = context;
  member one = self->members[task]; /* a copy, as neighbours share cache lines */
  snug_random random =
      snug_random_stream(self->run->seed, self->round * GROUP_SIZE + (uint64_t)task);
  one.work = one.tries = 0;
  one.record_height = self->best->height;
  one.built.excess = self->leader_excess;
  bool afresh = isinf(self->leader_excess);
  copy_sequence(self, one.sequence, afresh ? self->start : self->leader);
  for (uint32_t rank = 0; afresh && task > 0 && rank < self->rects->copies; rank++) {
    if (snug_random_below(&random, 2)) {
      apply(self, one.sequence, (move){rank, rank});
    }
  }
  while (one.work < WORK_PER_MEMBER && one.record_height > self->best->least &&
         snug_run_continues(self->run, worker)) {
    move change = random_move(self, one.sequence, &random);
    apply(self, one.sequence, change);
    snug_built built = evaluate(self, &one, worker, one.built.excess);
    if (built.complete) {
      one.built = built;
    } else {
      apply(self, one.sequence, change);
    }
  }
  self->members[task] = one;
}

static void close_round(search *self, int member_count) {
  const member *fittest = &self->members[0], *lowest = &self->members[0];
  for (int i = 0; i < member_count; i++) {
    const member *one = &self->members[i];
    fittest = one->built.excess < fittest->built.excess ? one : fittest;
    lowest = one->record_height < lowest->record_height ? one : lowest;
    self->fruitless_tries += one->tries;
    snug_run_charge(self->run, one->work);
  }
  if (lowest->record_height < self->best->height) {
    self->best->height = lowest->record_height;
    copy_sequence(self, self->best->sequence, lowest->record);
    snug_run_report(self->run, snug_true_length(self->rects, self->best->height), self->best->bound,
                    self->best->write_layout, self->best->source);
  }
  if (fittest->built.excess < self->leader_excess) {
    self->fruitless_tries = 0;
  }
  copy_sequence(self, self->leader, fittest->sequence);
  self->leader_excess = fittest->built.excess;
  double copies = self->rects->copies;
  if (self->fruitless_tries > PATIENCE * copies * copies) {
    self->leader_excess = INFINITY;
  }
  self->round++;
}

static bool prepare(search *self) {
  snug_arena *arena = &self->run->arena;
  self->start = SNUG_NEW(arena, snug_orientation, self->rects->copies);
  self->leader = SNUG_NEW(arena, snug_orientation, self->rects->copies);
  for (int i = 0; i < GROUP_SIZE; i++) {
    self->members[i].sequence = SNUG_NEW(arena, snug_orientation, self->rects->copies);
    self->members[i].record = SNUG_NEW(arena, snug_orientation, self->rects->copies);
    if (i < self->run->threads) {
      snug_constructor_init(arena, self->best->tables, false, &self->constructors[i]);
    }
  }
  return !arena->failed;
}

bool snug_improve(snug_run *run, snug_improvement *improvement) {
  search self = {.run = run,
                 .best = improvement,
                 .rects = improvement->tables->rects,
                 .leader_excess = INFINITY,
                 .target = improvement->least};
  if (!prepare(&self)) {
    return false;
  }
  copy_sequence(&self, self.start, improvement->sequence);
  double member_work =
      snug_max(WORK_PER_MEMBER, (WORK_PER_RESET + WORK_PER_PLACEMENT) * self.rects->copies);
  while (improvement->height > improvement->least && snug_run_continues(run, 0)) {
    int member_count = (int)snug_min(GROUP_SIZE, ceil(run->work_left / member_work));
    snug_parallel(run, member_count, run_member, &self);
    close_round(&self, member_count);
  }
  return true;
}
