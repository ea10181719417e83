/* Work on a thread of its own, which may ask the thread that started it to run errands: calls that
 * only the starter may make, such as those into Lua. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

typedef void snug_errand(void *context);

typedef struct snug_background {
  bool running; /* started, and not yet joined */

  /* Private. */
  pthread_t thread;
  pthread_mutex_t lock;
  pthread_cond_t changed;
  atomic_int state, sleepers;
  snug_errand *work, *errand;
  void *work_context, *errand_context;
} snug_background;

/* Starts a thread with every signal blocked, so that the host's handlers never run on it. */
bool snug_thread_start(pthread_t *thread, void *(*function)(void *), void *argument);

/* Waits for a signal, or about `seconds`. Returns whether it was signalled. */
bool snug_wait_briefly(pthread_cond_t *condition, pthread_mutex_t *lock, double seconds);

/* Returns false when the system refuses a thread. */
bool snug_background_start(snug_background *self, snug_errand *work, void *context);

/* For the work: returns once the starter has run the errand, or has declined to. */
void snug_background_ask(snug_background *self, snug_errand *errand, void *context);

/* For the starter: runs errands for up to `busy` seconds, and waits for the work's end for up to
 * `idle`. Returns whether it has ended. */
bool snug_background_serve(snug_background *self, double busy, double idle);

/* Waits for the end, and declines errands meanwhile. A second call does nothing. */
void snug_background_join(snug_background *self);
