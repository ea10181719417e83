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

static void change_state(snug_background *self, int state) {
  pthread_mutex_lock(&self->lock);
  atomic_store(&self->state, state);
  pthread_cond_broadcast(&self->changed);
  pthread_mutex_unlock(&self->lock);
}

/* Returns the state once it is no longer `state`, or at `deadline`. */
static int await_change(snug_background *self, int state, double deadline) {
  double spin_until = snug_clock() + SPIN_SECONDS;
  while (atomic_load(&self->state) == state && snug_clock() < spin_until) {
    sched_yield();
  }
  while (atomic_load(&self->state) == state && snug_clock() < deadline) {
    pthread_mutex_lock(&self->lock);
    if (atomic_load(&self->state) == state) {
      snug_wait_briefly(&self->changed, &self->lock, deadline - snug_clock());
    }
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
