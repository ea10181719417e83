/* A chain draws a kind of move and a length, makes the move, pushes the copies apart, and scores
 * the result. It keeps a move that loses less than a random allowance, whose mean is the
 * temperature.
 *
 * It tunes itself as it cools. Each kind's step grows when its moves are kept, and shrinks when
 * they are not. And each kind gets work in proportion to how much its kept moves change the cost
 * for the work that they take, since those are the moves that still explore at this temperature. */
#include "anneal/chain.h"

#include "anneal/moves.h"
#include "anneal/push.h"
#include "geom/tolerance.h"

typedef struct move_kind {
  snug_anneal_move *propose;
  bool is_leap;     /* it has no length, and keeps rows and columns in line */
  bool score_first; /* pushing seldom rescues its score, so a bad one ends it early */
} move_kind;

static const move_kind KINDS[SNUG_ANNEAL_KINDS] = {
    {snug_anneal_slide, .is_leap = false},
    {snug_anneal_shove, .is_leap = false},
    {snug_anneal_pull, .is_leap = false},
    {snug_anneal_swivel, .is_leap = false},
    {snug_anneal_shift_group, .is_leap = false},
    {snug_anneal_squeeze, .is_leap = false},
    {snug_anneal_jump, .score_first = true},
    {snug_anneal_swap_near, .is_leap = true, .score_first = true},
    {snug_anneal_swap_any, .is_leap = true, .score_first = true},
    {snug_anneal_dock, .is_leap = true, .score_first = true},
    {snug_anneal_rotate, .is_leap = true},
    {snug_anneal_trade, .is_leap = true, .score_first = true},
    {snug_anneal_mirror_group, .is_leap = true, .score_first = true},
    {snug_anneal_roll_group, .is_leap = true, .score_first = true},
};

bool snug_anneal_chain_init(snug_arena *arena, const snug_anneal_shapes *shapes,
                            const snug_objective *objective, const snug_copies *layout,
                            snug_anneal_chain *self) {
  self->scorer = snug_scorer_new(arena, objective, layout);
  self->stale = SNUG_NEW(arena, int32_t, (size_t)layout->count);
  self->is_stale = SNUG_NEW(arena, bool, (size_t)layout->count);
  return self->scorer && !arena->failed && snug_copies_init(arena, shapes->instance, &self->best) &&
         snug_anneal_trial_init(arena, shapes, objective, layout, &self->trial);
}

/* Two infinite values are equal. */
static double rise(double from, double to) {
  return from == to ? 0 : to - from;
}

static double growth(const snug_anneal_shapes *shapes, snug_vec from, snug_vec to) {
  return shapes->is_open ? (to.x - from.x) + (to.y - from.y) : 0;
}

bool snug_anneal_beats(const snug_anneal_shapes *shapes, snug_score one, snug_vec one_size,
                       snug_score other, snug_vec other_size) {
  if (one.violation != other.violation) {
    return one.violation < other.violation;
  }
  double loss = rise(other.cost, one.cost);
  double rounding = isinf(other.cost) ? 0 : SNUG_SAME_COST * fabs(other.cost);
  return fabs(loss) > rounding ? loss < 0 : growth(shapes, other_size, one_size) < -shapes->touch;
}

static void forget_stale(snug_anneal_chain *self) {
  for (int32_t i = 0; i < self->stale_count; i++) {
    self->is_stale[self->stale[i]] = false;
  }
  self->stale_count = 0;
}

static void load(snug_anneal_chain *self, const snug_copies *start) {
  snug_anneal_load(&self->trial, start);
  snug_copies_assign(&self->best, start);
  forget_stale(self);
  self->score = self->best_score = snug_scorer_afresh(self->scorer, &self->trial.layout);
  for (int i = 0; i < SNUG_ANNEAL_KINDS; i++) {
    self->records[i] = (snug_anneal_record){.step = self->trial.shapes->typical};
  }
}

static void keep(snug_anneal_chain *self, snug_score score) {
  snug_anneal_trial *trial = &self->trial;
  for (int32_t i = 0; i < trial->moved_count; i++) {
    if (!self->is_stale[trial->moved[i]]) {
      self->is_stale[trial->moved[i]] = true;
      self->stale[self->stale_count++] = trial->moved[i];
    }
  }
  snug_scorer_accept(self->scorer);
  snug_anneal_keep(trial);
  self->score = score;
  if (snug_anneal_beats(trial->shapes, score, trial->size, self->best_score, self->best.size)) {
    for (int32_t i = 0; i < self->stale_count; i++) {
      self->best.copies[self->stale[i]] = trial->layout.copies[self->stale[i]];
    }
    forget_stale(self);
    self->best.size = trial->size;
    self->best_score = score;
    self->has_improved = true;
  }
}

static snug_score score_move(snug_anneal_chain *self) {
  snug_anneal_trial *trial = &self->trial;
  snug_anneal_measure(trial);
  return snug_scorer_moved(self->scorer, &trial->layout, trial->moved, trial->moved_count);
}

/* `luck` is the loss that this move is allowed, in temperatures. A layout without a violation never
 * takes one on. An open size that grows costs some luck, or else heat would blow the layout up. */
static bool is_acceptable(snug_anneal_chain *self, const snug_anneal_round *round, snug_score score,
                          double luck) {
  const snug_anneal_trial *trial = &self->trial;
  double worse = rise(self->score.violation, score.violation);
  if (worse != 0) {
    if (isfinite(worse)) {
      self->violation_change +=
          (1 - ANNEAL_VIOLATION_MEMORY) * (fabs(worse) - self->violation_change);
    }
    return worse < 0 ||
           (self->score.violation > 0 && worse < luck * round->heat * self->violation_change);
  }
  double rows = growth(trial->shapes, trial->size, trial->layout.size) / trial->shapes->typical;
  luck -= ANNEAL_PRESSURE * sqrt(trial->placed_count) * rows;
  double loss = rise(self->score.cost, score.cost);
  return loss == 0 ? luck >= 0 : loss <= luck * round->heat * round->unit;
}

static double longest_step(const snug_anneal_trial *trial) {
  snug_vec size = snug_box_size(snug_anneal_bin_box(trial, 0));
  return snug_max(size.x, size.y);
}

static double draw_length(snug_anneal_trial *trial, double step) {
  bool any_scale = snug_random_chance(trial->random, ANNEAL_ANY_SCALE_CHANCE);
  uint32_t halvings =
      snug_random_below(trial->random, any_scale ? ANNEAL_ALL_SCALES : ANNEAL_STEP_SPREAD);
  double share = (1 + snug_random_unit(trial->random)) / (double)(2U << halvings);
  return share * (any_scale ? longest_step(trial) : step);
}

/* A copy that is pushed straight back has not really moved. */
static bool has_really_moved(const snug_anneal_trial *trial, double length) {
  const snug_copy *now = snug_anneal_copy(trial, trial->moved[0]), *before = &trial->saved[0].copy;
  snug_vec way = snug_sub(now->centre, before->centre);
  return fabs(way.x) + fabs(way.y) >= ANNEAL_REAL_MOVE * length ||
         now->placement.angle != before->placement.angle;
}

/* Makes a move valid, and returns false if it cannot be or is not worth it. A function is only ever
 * shown valid layouts. */
static bool settle(snug_anneal_chain *self, const snug_anneal_round *round, const move_kind *kind,
                   snug_anneal_proposal proposal, double luck) {
  if (proposal == SNUG_ANNEAL_NO_MOVE || proposal == SNUG_ANNEAL_VALID) {
    return proposal == SNUG_ANNEAL_VALID;
  }
  if (kind->score_first && !round->samples && !self->trial.objective->only_worker_0) {
    bool is_promising = is_acceptable(self, round, score_move(self), luck);
    snug_scorer_undo(self->scorer);
    if (!is_promising) {
      return false;
    }
  }
  return snug_anneal_push_apart(&self->trial, proposal == SNUG_ANNEAL_GIVE_WAY);
}

static void note_sample(snug_anneal_chain *self, snug_score score, double change) {
  if (change > SNUG_SAME_SUM * fabs(score.cost) && self->sample_count < ANNEAL_SAMPLES) {
    self->samples[self->sample_count++] = change;
  }
}

/* Returns whether the move was kept, and went far enough to count as a success. */
static bool try_move(snug_anneal_chain *self, const snug_anneal_round *round, int number) {
  snug_anneal_trial *trial = &self->trial;
  const move_kind *kind = &KINDS[number];
  double length = kind->is_leap ? 0 : draw_length(trial, self->records[number].step);
  if (trial->shapes->is_open && snug_random_chance(trial->random, ANNEAL_HOLD_CHANCE)) {
    trial->walls = trial->size;
  }
  snug_anneal_proposal proposal = kind->propose(trial, length);
  double luck = -snug_log(1 - snug_random_unit(trial->random));
  if (settle(self, round, kind, proposal, luck)) {
    snug_score score = score_move(self);
    double change = fabs(rise(self->score.cost, score.cost));
    change = isfinite(change) ? change : 0;
    if (round->samples) {
      note_sample(self, score, change);
    } else if (is_acceptable(self, round, score, luck)) {
      bool is_success = has_really_moved(trial, length);
      self->records[number].change += change * change;
      keep(self, score);
      return is_success;
    }
    snug_scorer_undo(self->scorer);
  }
  snug_anneal_undo(trial);
  return false;
}

static void adapt_step(snug_anneal_chain *self, snug_anneal_record *record, bool is_success) {
  const snug_anneal_trial *trial = &self->trial;
  record->step = is_success ? snug_min(record->step * ANNEAL_STEP_UP, longest_step(trial))
                            : snug_max(record->step * ANNEAL_STEP_DOWN,
                                       ANNEAL_LEAST_STEP * trial->shapes->typical);
}

/* Sets each kind's odds of being drawn, as running sums, and ages its record. */
static void mix_kinds(snug_anneal_chain *self, bool only_leaps, double odds[SNUG_ANNEAL_KINDS]) {
  double yields[SNUG_ANNEAL_KINDS], all_yields = SNUG_TINY, sum = 0;
  for (int i = 0; i < SNUG_ANNEAL_KINDS; i++) {
    yields[i] = self->records[i].change / (self->records[i].work + ANNEAL_MOVE_WORK);
    all_yields += yields[i];
  }
  for (int i = 0; i < SNUG_ANNEAL_KINDS; i++) {
    snug_anneal_record *record = &self->records[i];
    double share = ANNEAL_EVEN_SHARE / SNUG_ANNEAL_KINDS;
    share += isfinite(all_yields) ? (1 - ANNEAL_EVEN_SHARE) * yields[i] / all_yields : 0;
    double work_a_try = (record->work + ANNEAL_MOVE_WORK) / (record->tries + 1);
    sum += only_leaps && !KINDS[i].is_leap ? 0 : share / snug_max(work_a_try, ANNEAL_LEAST_TRY);
    odds[i] = sum;
    record->tries *= ANNEAL_MEMORY;
    record->work *= ANNEAL_MEMORY;
    record->change *= ANNEAL_MEMORY;
  }
}

static int draw_kind(snug_random *random, const double odds[SNUG_ANNEAL_KINDS]) {
  double drawn = snug_random_unit(random) * odds[SNUG_ANNEAL_KINDS - 1];
  int kind = 0;
  for (int i = 0; i < SNUG_ANNEAL_KINDS - 1; i++) {
    kind += odds[i] <= drawn;
  }
  return kind;
}

void snug_anneal_chain_run(const void *context, snug_searcher *searcher) {
  const snug_anneal_round *round = context;
  snug_anneal_chain *self = searcher->state;
  snug_anneal_trial *trial = &self->trial;
  trial->random = &searcher->random;
  trial->work = 0;
  self->has_improved = false;
  self->sample_count = 0;
  if (round->start) {
    load(self, round->start);
  }
  trial->work += snug_scorer_take_work(self->scorer);
  double odds[SNUG_ANNEAL_KINDS], next_poll = 0, end = trial->work + round->work;
  mix_kinds(self, round->leaps && searcher->number % 2 == 1, odds);
  while (trial->work < end && self->sample_count < ANNEAL_SAMPLES) {
    /* A function may take any time, or fail. */
    if (trial->work >= next_poll || trial->objective->only_worker_0) {
      next_poll = trial->work + ANNEAL_POLL_WORK;
      if (!snug_searcher_continues(searcher)) {
        break;
      }
    }
    int kind = draw_kind(trial->random, odds);
    double before = trial->work;
    bool is_success = try_move(self, round, kind);
    trial->work += ANNEAL_MOVE_WORK + snug_scorer_take_work(self->scorer);
    self->records[kind].tries++;
    self->records[kind].work += trial->work - before;
    if (!round->samples) {
      adapt_step(self, &self->records[kind], is_success);
    }
  }
  searcher->work = trial->work;
}
