#include "base/run.h"

#include <math.h>
#include <time.h>

/* The listener is called this often even when nothing improves. */
static const double TICK_SECONDS = 0.025;

double snug_clock(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

snug_vectors snug_vectors_available(void) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vpopcntdq")) {
    return SNUG_AVX512;
  }
  if (__builtin_cpu_supports("avx2")) {
    return SNUG_AVX2;
  }
#endif
  return SNUG_PORTABLE;
}

void snug_run_init(snug_run *run, snug_allocator *allocator) {
  *run = (snug_run){
      .arena = snug_arena_make(allocator),
      .seed = 1,
      .threads = 1,
      .vectors = snug_vectors_available(),
      .deadline = INFINITY,
      .work_left = INFINITY,
      .next_tick = snug_clock() + TICK_SECONDS,
      .score_cost = NAN,
      .objective = NAN,
      .bound = NAN,
  };
}

snug_stop snug_run_stopped(snug_run *run) {
  return (snug_stop)atomic_load_explicit(&run->stop, memory_order_relaxed);
}

void snug_run_stop(snug_run *run, snug_stop reason) {
  int running = SNUG_STOP_NONE;
  if (reason == SNUG_STOP_ERROR) {
    atomic_store(&run->stop, reason);
  } else {
    atomic_compare_exchange_strong(&run->stop, &running, reason);
  }
}

static void tell_listener(snug_run *run) {
  if (run->listener && snug_run_stopped(run) != SNUG_STOP_ERROR &&
      !run->listener(run->listener_context, run->objective, run->bound, run->score_cost)) {
    snug_run_stop(run, SNUG_STOP_CALLER);
  }
  run->next_tick = snug_clock() + TICK_SECONDS;
}

bool snug_run_continues(snug_run *run, int worker) {
  if (snug_run_stopped(run)) {
    return false;
  }
  double now = snug_clock();
  if (now >= run->deadline) {
    snug_run_stop(run, SNUG_STOP_TIME);
  } else if (worker == 0 && now >= run->next_tick) {
    tell_listener(run);
  }
  return !snug_run_stopped(run);
}

bool snug_run_continues_despite_effort(snug_run *run) {
  /* The first reason to stop stands, so this one is set aside while the others are looked for. */
  int effort = SNUG_STOP_EFFORT;
  bool was_spent = atomic_compare_exchange_strong(&run->stop, &effort, SNUG_STOP_NONE);
  bool continues = snug_run_continues(run, 0);
  if (was_spent) {
    snug_run_stop(run, SNUG_STOP_EFFORT);
  }
  return continues;
}

void snug_run_charge(snug_run *run, double work) {
  run->work_done += work;
  run->work_left -= work;
  if (run->work_left <= 0) {
    snug_run_stop(run, SNUG_STOP_EFFORT);
  }
}

void snug_run_charge_setup(snug_run *run, double work) {
  run->work_done += work;
  run->work_left -= fmin(work, fmax(0, run->work_left / 2));
}

void snug_run_report(snug_run *run, double objective, double bound,
                     snug_layout_writer *write_layout, const void *source) {
  if (run->watcher) {
    run->watcher(run->listener_context, write_layout, source);
  }
  run->objective = objective;
  run->bound = bound;
  tell_listener(run);
}
