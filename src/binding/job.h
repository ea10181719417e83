/* A solver on a thread of its own, for `snug.start`. That thread may not touch Lua, so it leaves
 * its newest progress and layout here, and Lua's thread takes them when it likes. */
#pragma once

#include "base/background.h"
#include "base/run.h"
#include "geom/instance.h"

/* The best layout of a solver that is still running, in memory of its own. */
typedef struct snug_draft {
  snug_arena arena;
  snug_outcome outcome;
} snug_draft;

/* Makes a draft hold for `instance` when the solver works on a simpler form of it. Returns false
 * when out of memory. */
typedef bool snug_draft_converter(snug_arena *arena, const snug_instance *instance,
                                  snug_outcome *draft);

typedef struct snug_job {
  /* Set by the caller, on a zeroed job. */
  snug_run *run;
  const snug_instance *instance;
  bool keeps_drafts;
  snug_draft_converter *convert_draft; /* may be NULL */

  snug_background background;

  /* Private. */
  snug_draft taken;     /* the one that Lua's thread is reading */
  pthread_mutex_t lock; /* guards the rest */
  bool has_progress;
  double objective, bound, score_cost;
  snug_draft newest;
} snug_job;

/* Starts `work` on a new thread, and makes the run report to the job. If the system refuses a
 * thread, it returns false and leaves the run as it was. */
bool snug_job_start(snug_job *job, snug_errand *work, void *context);

/* Gives the run's last report, and returns whether it is new since the last call. */
bool snug_job_take_progress(snug_job *job, double *objective, double *bound, double *score_cost);

/* The newest draft, which lasts until the next call, or NULL if there is none since the last. */
const snug_outcome *snug_job_take_draft(snug_job *job);

/* Ends the thread, which must have been told to stop, and frees the drafts. */
void snug_job_release(snug_job *job);
