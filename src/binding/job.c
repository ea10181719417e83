#include "binding/job.h"

static bool keep_progress(void *context, double objective, double bound, double score_cost) {
  snug_job *job = context;
  pthread_mutex_lock(&job->lock);
  job->has_progress = true;
  job->objective = objective;
  job->bound = bound;
  job->score_cost = score_cost;
  pthread_mutex_unlock(&job->lock);
  return true;
}

/* Drafts change hands by swapping, so that neither thread holds the lock while it copies one. */
static void swap_with_newest(snug_job *job, snug_draft *other) {
  pthread_mutex_lock(&job->lock);
  snug_draft newest = job->newest;
  job->newest = *other;
  *other = newest;
  pthread_mutex_unlock(&job->lock);
}

/* If there is no memory for a new draft, the last one stays. */
static void keep_draft(void *context, snug_layout_writer *write_layout, const void *source) {
  snug_job *job = context;
  snug_draft draft = {.arena = snug_arena_make(job->run->arena.allocator),
                      .outcome = {.layout.size = {NAN, NAN}, .bound = NAN, .grid_bound = NAN}};
  if (write_layout(source, &draft.arena, &draft.outcome.layout) &&
      (!job->convert_draft || job->convert_draft(&draft.arena, job->instance, &draft.outcome))) {
    draft.outcome.found = true;
    draft.outcome.optimal = false;
    swap_with_newest(job, &draft);
  }
  snug_arena_release(&draft.arena);
}

bool snug_job_start(snug_job *job, snug_errand *work, void *context) {
  snug_run *run = job->run;
  snug_listener *old_listener = run->listener;
  void *old_context = run->listener_context;
  job->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
  run->listener = keep_progress;
  run->watcher = job->keeps_drafts ? keep_draft : NULL;
  run->listener_context = job;
  if (snug_background_start(&job->background, work, context)) {
    return true;
  }
  run->listener = old_listener;
  run->watcher = NULL;
  run->listener_context = old_context;
  return false;
}

bool snug_job_take_progress(snug_job *job, double *objective, double *bound, double *score_cost) {
  pthread_mutex_lock(&job->lock);
  bool has_progress = job->has_progress;
  *objective = job->objective;
  *bound = job->bound;
  *score_cost = job->score_cost;
  job->has_progress = false;
  pthread_mutex_unlock(&job->lock);
  return has_progress;
}

const snug_outcome *snug_job_take_draft(snug_job *job) {
  snug_arena_release(&job->taken.arena);
  job->taken.outcome.found = false;
  swap_with_newest(job, &job->taken);
  return job->taken.outcome.found ? &job->taken.outcome : NULL;
}

void snug_job_release(snug_job *job) {
  snug_background_join(&job->background);
  snug_arena_release(&job->newest.arena);
  snug_arena_release(&job->taken.arena);
}
