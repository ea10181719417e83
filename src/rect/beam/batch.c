#include "rect/beam/batch.h"

#include "rect/beam/tuning.h"
#include "rect/instance.h"

/* A batch that the budget cuts short is wasted, so the last ones shrink to fit. The clock has a say
 * only when no effort was set. */
static double affordable_work(const snug_batches *self) {
  const snug_run *run = self->rounds.run;
  if (isinf(run->work_left)) {
    return BEAM_TIME_SHARE * (run->deadline - snug_clock()) / self->seconds_each;
  }
  return run->work_left / self->spent_share;
}

bool snug_batches_run(snug_batches *self) {
  bool first = self->rounds.round == 0;
  if (first) {
    self->work = self->wanted_work = BEAM_FIRST_BATCH_WORK;
  } else {
    self->wanted_work = snug_min(BEAM_MOST_BATCH_WORK, self->wanted_work * BEAM_BATCH_GROWTH);
    self->work =
        snug_max(BEAM_FIRST_BATCH_WORK, snug_min(self->wanted_work, affordable_work(self)));
  }
  double started = snug_clock(), overhead = 1e4;
  bool done = snug_rounds_run(&self->rounds);
  snug_run_charge(self->rounds.run, overhead);
  bool ended_early = self->rounds.counted < SNUG_BATCH_SIZE;
  if (first || !ended_early) {
    self->spent_share = (self->rounds.work + overhead) / self->work;
    self->seconds_each = (snug_clock() - started + BEAM_LEAST_BATCH_SECONDS) / self->work;
  }
  if (ended_early) {
    self->wanted_work /= BEAM_BATCH_GROWTH; /* A batch that succeeds is large enough. */
  }
  return done;
}
