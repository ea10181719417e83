/* The two threads take turns, and `state` says whose turn it is. The work sets ASKING and waits;
 * the starter runs the errand and sets WORKING again. So an errand never runs beside the work that
 * asked for it. */
#include "base/background.h"

#include "base/run.h"

#include <math.h>
#include <sched.h>
#include <signal.h>
#include <time.h>

enum { WORKING, ASKING, ENDED };

/* Errands often come by the million, and sleeping between two takes far longer than either. */
static const double SPIN_SECONDS = 1e-4;
/* A waiting thread looks at the state so many times, a fraction of a microsecond, before it offers
 * its processor to others. That system call takes longer than a small errand. */
enum { LOOKS_A_YIELD = 200 };
/* A timed wait lasts at most this many seconds, so that callers may pass an infinite time. */
static const double LONGEST_SLEEP = 0.05;

bool snug_thread_start(pthread_t *thread, void *(*function)(void *), void *argument) {
  sigset_t all, original;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &original);
  bool started = pthread_create(thread, NULL, function, argument) == 0;
  pthread_sigmask(SIG_SETMASK, &original, NULL);
  return started;
}

bool snug_wait_briefly(pthread_cond_t *condition, pthread_mutex_t *lock, double seconds) {
  const long second = 1000000000;
  struct timespec until;
  clock_gettime(CLOCK_REALTIME, &until);
  long nanoseconds = until.tv_nsec + (long)(1e9 * fmax(0, fmin(seconds, LONGEST_SLEEP)));
  until.tv_sec += nanoseconds / second;
  until.tv_nsec = nanoseconds % second;
  return pthread_cond_timedwait(condition, lock, &until) == 0;
}

/* A thread counts itself a sleeper before its last look at the state, so none misses a change. */
static void change_state(snug_background *self, int state) {
  atomic_store(&self->state, state);
  if (atomic_load(&self->sleepers) > 0) {
    pthread_mutex_lock(&self->lock);
    pthread_cond_broadcast(&self->changed);
    pthread_mutex_unlock(&self->lock);
  }
}

static bool changes_at_once(snug_background *self, int state) {
  for (int look = 0; look < LOOKS_A_YIELD; look++) {
    if (atomic_load(&self->state) != state) {
      return true;
    }
  }
  return false;
}

/* Returns the state once it is no longer `state`, or at `deadline`. */
static int await_change(snug_background *self, int state, double deadline) {
  if (changes_at_once(self, state)) {
    return atomic_load(&self->state);
  }
  double spin_until = snug_clock() + SPIN_SECONDS;
  do {
    sched_yield();
  } while (!changes_at_once(self, state) && snug_clock() < spin_until);
  while (atomic_load(&self->state) == state && snug_clock() < deadline) {
    pthread_mutex_lock(&self->lock);
    atomic_fetch_add(&self->sleepers, 1);
    if (atomic_load(&self->state) == state) {
      snug_wait_briefly(&self->changed, &self->lock, deadline - snug_clock());
    }
    atomic_fetch_sub(&self->sleepers, 1);
    pthread_mutex_unlock(&self->lock);
  }
  return atomic_load(&self->state);
}

static void *run_work(void *argument) {
  snug_background *self = argument;
  self->work(self->work_context);
  change_state(self, ENDED);
  return NULL;
}

bool snug_background_start(snug_background *self, snug_errand *work, void *context) {
  *self = (snug_background){.running = true,
                            .lock = PTHREAD_MUTEX_INITIALIZER,
                            .changed = PTHREAD_COND_INITIALIZER,
                            .work = work,
                            .work_context = context};
  bool started = snug_thread_start(&self->thread, run_work, self);
  if (!started) {
    self->running = false;
  }
  return started;
}

void snug_background_ask(snug_background *self, snug_errand *errand, void *context) {
  self->errand = errand;
  self->errand_context = context;
  change_state(self, ASKING);
  await_change(self, ASKING, INFINITY);
}

bool snug_background_serve(snug_background *self, double busy, double idle) {
  double started = snug_clock();
  while (await_change(self, WORKING, started + idle) == ASKING) {
    self->errand(self->errand_context);
    change_state(self, WORKING);
    if (snug_clock() >= started + busy) {
      return false;
    }
  }
  return atomic_load(&self->state) == ENDED;
}

void snug_background_join(snug_background *self) {
  if (!self->running) {
    return;
  }
  while (await_change(self, WORKING, INFINITY) == ASKING) {
    change_state(self, WORKING);
  }
  pthread_join(self->thread, NULL);
  pthread_cond_destroy(&self->changed);
  pthread_mutex_destroy(&self->lock);
  self->running = false;
}
