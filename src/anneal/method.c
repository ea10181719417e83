/* Simulated annealing over valid layouts. The budget is spent in passes, each much longer than the
 * last, so that a good layout comes early and most of the work still goes to one slow cooling. A
 * pass first samples some moves, to learn how much they change the score, and its temperatures are
 * shares of that. Then come its stages, which polish the best layout, melt it, cool it and polish
 * again.
 *
 * No move changes the value of the copies, or the bins. So all layouts are equal for the
 * goal, and the score alone ranks them. */
#include "anneal/method.h"

#include "anneal/chain.h"
#include "anneal/rects/method.h"
#include "anneal/rects/tuning.h"
#include "base/sort.h"
#include "geom/disc.h"

typedef struct annealer {
  snug_run *run;
  const snug_objective *objective;
  snug_anneal_shapes shapes;
  snug_rounds rounds;
  snug_anneal_round round;
  snug_copies best;
  snug_score best_score;
  double first_work, first_second; /* when the chains began */
} annealer;

/* A stretch of the budget, which ends with its work or its seconds. Either may be infinite. */
typedef struct stretch {
  double work, seconds;
} stretch;

/* The work that a stretch will hold, at the pace so far. */
static double work_in(const annealer *self, stretch length) {
  double work = self->run->work_done - self->first_work,
         seconds = snug_clock() - self->first_second;
  double pace = work > 0 && seconds > 0 ? work / seconds : ANNEAL_WORK_PER_SECOND;
  return snug_min(length.work, length.seconds * pace);
}

static snug_anneal_chain *chain_of(const annealer *self, int number) {
  return self->rounds.searchers[number]->state;
}

static bool make_chains(annealer *self, size_t placed) {
  snug_run *run = self->run;
  int count = placed <= ANNEAL_FEW_COPIES ? ANNEAL_SEARCHERS : 2;
  if (self->objective->only_worker_0 || self->best.count > ANNEAL_MANY_COPIES) {
    count = 1;
  }
  bool done = snug_rounds_init(&self->rounds, run, &run->arena, count, sizeof(snug_anneal_chain),
                               snug_anneal_chain_run, &self->round);
  for (int i = 0; done && i < count && snug_run_continues(run, 0); i++) {
    done = snug_anneal_chain_init(&run->arena, &self->shapes, self->objective, &self->best,
                                  chain_of(self, i));
    snug_run_charge(run, ANNEAL_SETUP_WORK * (double)self->best.count);
  }
  return done;
}

static void take_best(annealer *self) {
  const snug_anneal_chain *winner = NULL;
  for (int i = 0; i < self->rounds.count; i++) {
    const snug_anneal_chain *chain = chain_of(self, i);
    snug_vec size = winner ? winner->best.size : self->best.size;
    if (chain->has_improved && snug_anneal_beats(&self->shapes, chain->best_score, chain->best.size,
                                                 self->best_score, size)) {
      winner = chain;
      self->best_score = chain->best_score;
    }
  }
  if (winner) {
    snug_copies_assign(&self->best, &winner->best);
    snug_copies_measure(&self->best);
    snug_run_charge(self->run, ANNEAL_COPY_WORK * (double)self->best.count);
    snug_report_scored(self->run, &self->best, self->best_score);
  }
}

/* A quantile of the changes stands for them all, since a score may have cliffs. If no move changes
 * the score, the last pass's unit stands. Returns false when out of memory. */
static bool calibrate(annealer *self, double work) {
  self->round = (snug_anneal_round){&self->best, work, .unit = self->round.unit, .samples = true};
  snug_rounds_run(&self->rounds);
  double samples[ANNEAL_SEARCHERS * ANNEAL_SAMPLES];
  snug_keyed sorted[ANNEAL_SEARCHERS * ANNEAL_SAMPLES];
  uint32_t count = 0;
  for (int i = 0; i < self->rounds.count; i++) {
    for (int j = 0; j < chain_of(self, i)->sample_count; j++, count++) {
      samples[count] = chain_of(self, i)->samples[j];
      sorted[count] = (snug_keyed){snug_key_of_double(samples[count]), count};
    }
  }
  if (count == 0) {
    return true;
  }
  bool done = snug_sort_keyed(self->run->arena.allocator, sorted, count);
  self->round.unit = samples[sorted[(uint32_t)(ANNEAL_QUANTILE * count)].index];
  return done;
}

static void run_stage(annealer *self, const snug_anneal_stage *stage, stretch length) {
  snug_run *run = self->run;
  double first_work = run->work_done, first_second = snug_clock(), progress = 0;
  double work = work_in(self, length) / self->rounds.count;
  work = snug_max(ANNEAL_LEAST_ROUND, snug_min(ANNEAL_MOST_ROUND, work / ANNEAL_ROUNDS_PER_STAGE));
  /* A round must outweigh the copying of its best layout. */
  work = snug_max(work, ANNEAL_SETUP_WORK * (double)self->best.count);
  self->round = (snug_anneal_round){stage->goes_on ? NULL : &self->best, work,
                                    .unit = self->round.unit, stage->leaps};
  while (progress < 1 && snug_run_continues(run, 0)) {
    self->round.heat = stage->first_heat * snug_pow(stage->last_heat / stage->first_heat, progress);
    snug_rounds_run(&self->rounds);
    self->round.start = NULL;
    take_best(self);
    progress = snug_max((run->work_done - first_work) / length.work,
                        (snug_clock() - first_second) / length.seconds);
  }
}

/* Returns false when out of memory. */
static bool run_pass(annealer *self, stretch length) {
  snug_run *run = self->run;
  double work = work_in(self, length);
  double end_work = run->work_done + length.work, end_second = snug_clock() + length.seconds;
  if (!calibrate(self, ANNEAL_SAMPLING_SHARE * work / self->rounds.count)) {
    return false;
  }
  double shares_left = 1;
  for (int i = 0; i < ANNEAL_STAGE_COUNT; i++) {
    double share = ANNEAL_STAGES[i].share / shares_left;
    stretch part = {share * (end_work - run->work_done), share * (end_second - snug_clock())};
    if (part.work > 0 && part.seconds > 0) {
      run_stage(self, &ANNEAL_STAGES[i], part);
    }
    shares_left -= ANNEAL_STAGES[i].share;
  }
  return true;
}

/* Upright rectangles have a search of their own. A short pass first gives it a score to beat. */
static bool try_rects(annealer *self, const snug_layout *start) {
  snug_run *run = self->run;
  if (!snug_anneal_rects_suits(run, &self->best, start->count) || !snug_run_continues(run, 0)) {
    return true;
  }
  double work = snug_min(SNUG_RECTS_RIVAL_SHARE * run->work_left,
                         SNUG_RECTS_RIVAL_WORK * (double)start->count);
  double seconds = SNUG_RECTS_RIVAL_SHARE * (run->deadline - snug_clock());
  return run_pass(self, (stretch){work, seconds}) &&
         (!snug_run_continues(run, 0) ||
          snug_anneal_rects(run, self->objective, start, &self->best, &self->best_score));
}

static bool anneal(annealer *self, const snug_layout *start) {
  snug_run *run = self->run;
  double work = ANNEAL_FIRST_PASS * (double)start->count * self->rounds.count;
  self->first_work = run->work_done;
  self->first_second = snug_clock();
  if (!try_rects(self, start)) {
    return false;
  }
  while (snug_run_continues(run, 0)) {
    stretch left = {run->work_left, run->deadline - snug_clock()};
    bool is_last = work_in(self, left) < ANNEAL_LAST_PASS * work;
    if (!run_pass(self, (stretch){is_last ? left.work : work, left.seconds})) {
      return false;
    }
    work *= ANNEAL_PASS_GROWTH;
  }
  return true;
}

bool snug_anneal_solve(snug_run *run, const snug_instance *instance,
                       const snug_objective *objective, const snug_layout *start,
                       snug_outcome *outcome) {
  annealer self = {run, .objective = objective};
  /* For "circle" the copies move within the start's disc, and the score sees the part of it that
   * they use. */
  snug_container disc;
  snug_instance in_disc;
  if (instance->goal == SNUG_DISC) {
    in_disc = snug_with_fixed_disc(instance, start->size.x / 2, &disc);
    instance = &in_disc;
  }
  if (!snug_copies_init(&run->arena, instance, &self.best)) {
    return false;
  }
  snug_copies_read(&self.best, start);
  if (instance->goal == SNUG_DISC) {
    double diameter = 2 * snug_radius_used(instance, *start, instance->containers->radius);
    self.best.size = (snug_vec){diameter, diameter};
  }
  self.best_score = snug_objective_score(objective, &self.best);
  if (start->count > 0 && snug_run_continues(run, 0)) {
    if (!snug_anneal_shapes_init(run, &self.best, &self.shapes) ||
        !make_chains(&self, start->count) || !anneal(&self, start)) {
      return false;
    }
  }
  outcome->found = true;
  return snug_write_copies(&self.best, &run->arena, &outcome->layout);
}
