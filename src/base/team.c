/* The threads sleep between parallel loops. The caller starts a loop by raising `loops`; every
 * thread then takes tasks from one counter until none is left, and lowers `busy`. The caller
 * returns only when `busy` is 0, so no thread ever lags a loop behind. */
#include "base/team.h"

#include "base/background.h"

/* While it waits for the others, the caller checks on the run after this many seconds. */
static const double WAKE_SECONDS = 0.01;

typedef struct worker_thread {
  struct snug_team *team;
  pthread_t thread;
  int worker;
  uint64_t loops_seen;
} worker_thread;

typedef struct snug_team {
  pthread_mutex_t lock; /* guards all but next_task */
  pthread_cond_t loop_started, loop_finished;
  uint64_t loops; /* how many have started */
  int busy;       /* the threads that have not finished the current loop */
  bool dismissed;
  snug_task *task;
  void *context;
  int task_count;
  atomic_int next_task;
  int size; /* counts the caller, whose entry in `threads` is unused */
  worker_thread threads[];
} snug_team;

static void take_tasks(snug_team *team, int worker) {
  if (worker >= team->task_count) {
    return;
  }
  int task = atomic_fetch_add(&team->next_task, 1);
  while (task < team->task_count) {
    team->task(team->context, task, worker);
    task = atomic_fetch_add(&team->next_task, 1);
  }
}

static void *run_worker(void *argument) {
  worker_thread *self = argument;
  snug_team *team = self->team;
  pthread_mutex_lock(&team->lock);
  while (!team->dismissed) {
    if (self->loops_seen == team->loops) {
      pthread_cond_wait(&team->loop_started, &team->lock);
      continue;
    }
    self->loops_seen = team->loops;
    pthread_mutex_unlock(&team->lock);
    take_tasks(team, self->worker);
    pthread_mutex_lock(&team->lock);
    team->busy--;
    if (team->busy == 0) {
      pthread_cond_signal(&team->loop_finished);
    }
  }
  pthread_mutex_unlock(&team->lock);
  return NULL;
}

static snug_team *new_team(snug_run *run) {
  snug_team *team = snug_arena_alloc(
      &run->arena, 1, sizeof(snug_team) + (size_t)run->threads * sizeof(worker_thread));
  if (team) {
    team->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    team->loop_started = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    team->loop_finished = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    team->size = 1;
  }
  return team;
}

static void grow_team(snug_team *team, int size) {
  for (; team->size < size; team->size++) {
    worker_thread *added = &team->threads[team->size];
    *added = (worker_thread){.team = team, .worker = team->size, .loops_seen = team->loops};
    if (!snug_thread_start(&added->thread, run_worker, added)) {
      break;
    }
  }
}

/* The caller wakes now and then, since progress and Ctrl-C pass through it alone. */
static void await_team(snug_run *run, snug_team *team) {
  pthread_mutex_lock(&team->lock);
  while (team->busy > 0) {
    if (!snug_wait_briefly(&team->loop_finished, &team->lock, WAKE_SECONDS)) {
      pthread_mutex_unlock(&team->lock);
      snug_run_continues(run, 0);
      pthread_mutex_lock(&team->lock);
    }
  }
  pthread_mutex_unlock(&team->lock);
}

void snug_parallel(snug_run *run, int count, snug_task *task, void *context) {
  int wanted = count < run->threads ? count : run->threads;
  if (wanted > 1 && !run->team) {
    run->team = new_team(run);
  }
  snug_team *team = run->team;
  if (wanted <= 1 || !team) {
    for (int i = 0; i < count; i++) {
      task(context, i, 0);
    }
    return;
  }
  if (team->size < wanted) {
    grow_team(team, wanted);
  }
  pthread_mutex_lock(&team->lock);
  team->task = task;
  team->context = context;
  team->task_count = count;
  atomic_store(&team->next_task, 0);
  team->busy = team->size - 1;
  team->loops++;
  pthread_cond_broadcast(&team->loop_started);
  pthread_mutex_unlock(&team->lock);
  take_tasks(team, 0);
  await_team(run, team);
}

void snug_team_dismiss(snug_run *run) {
  snug_team *team = run->team;
  if (!team) {
    return;
  }
  pthread_mutex_lock(&team->lock);
  team->dismissed = true;
  pthread_cond_broadcast(&team->loop_started);
  pthread_mutex_unlock(&team->lock);
  for (int i = 1; i < team->size; i++) {
    pthread_join(team->threads[i].thread, NULL);
  }
  pthread_cond_destroy(&team->loop_finished);
  pthread_cond_destroy(&team->loop_started);
  pthread_mutex_destroy(&team->lock);
  run->team = NULL;
}
