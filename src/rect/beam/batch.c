#include "rect/beam/batch.h"

#include "base/team.h"

/* Large first, so that the small ones even out the threads' loads. */
static const double SHARES[SNUG_BATCH_SIZE] = {0.25,   0.25,   0.125,  0.125,
                                               0.0625, 0.0625, 0.0625, 0.0625};
static const double FIRST_WORK = 5e5, GROWTH = 1.5, MOST_WORK = 4e10;

static void run_attempt(void *context, int number, int worker) {
  snug_batcher *self = context;
  snug_attempt attempt = self->attempts[number]; /* a copy, as neighbours share cache lines */
  attempt.worker = worker;
  if (number < atomic_load(&self->cancel_from) && snug_run_continues(self->run, worker)) {
    self->search(self->context, &attempt);
  }
  int from = atomic_load(&self->cancel_from);
  while (attempt.settles && number + 1 < from &&
         !atomic_compare_exchange_weak(&self->cancel_from, &from, number + 1)) {
  }
  self->attempts[number] = attempt;
}

/* A batch that the budget cuts short is wasted, so the last ones shrink to fit. The clock has a say
 * only when no effort was set. */
static double plan_work(snug_batcher *self) {
  const snug_run *run = self->run;
  if (self->batches == 0) {
    return self->work = FIRST_WORK;
  }
  self->work = snug_min(MOST_WORK, self->work * GROWTH);
  double affordable = isinf(run->work_left)
                          ? 0.9 * (run->deadline - snug_clock()) / self->seconds_for_work
                          : run->work_left / self->spent_share;
  return snug_max(FIRST_WORK, snug_min(self->work, affordable));
}

int snug_batch_run(snug_batcher *self) {
  double work = plan_work(self), started = snug_clock(), spent = 1e4;
  for (int i = 0; i < SNUG_BATCH_SIZE; i++) {
    snug_random random =
        snug_random_stream(self->run->seed, self->batches * SNUG_BATCH_SIZE + (uint64_t)i);
    self->attempts[i] = (snug_attempt){
        .number = i, .work = work * SHARES[i], .random = random, .cancel_from = &self->cancel_from};
  }
  atomic_store(&self->cancel_from, SNUG_BATCH_SIZE);
  snug_parallel(self->run, SNUG_BATCH_SIZE, run_attempt, self);
  int counted = atomic_load(&self->cancel_from);
  for (int i = 0; i < counted; i++) {
    if (self->attempts[i].out_of_memory) {
      return -1;
    }
    spent += self->attempts[i].spent;
  }
  if (counted == SNUG_BATCH_SIZE || self->batches == 0) {
    self->spent_share = spent / work;
    self->seconds_for_work = (snug_clock() - started + 1e-6) / work;
  }
  /* While a batch succeeds, there is no need for a larger one. */
  self->work /= counted < SNUG_BATCH_SIZE ? GROWTH : 1;
  self->batches++;
  snug_run_charge(self->run, spent);
  return counted;
}
