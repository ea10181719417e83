/* A solver on a thread of its own, for `snug.start`. The coroutine that called it yields, and each
 * time that it is resumed it runs the solver's callbacks and passes on its news. */
#pragma once

#include "base/background.h"
#include "base/run.h"
#include "geom/instance.h"

#include <lua.h>

struct snug_call;

/* The newest layout, in memory of its own. */
typedef struct snug_draft {
  snug_arena arena;
  snug_outcome outcome;
} snug_draft;

typedef struct snug_job {
  snug_background background;
  snug_draft taken; /* the one that Lua is being given */

  pthread_mutex_t lock; /* guards the rest */
  bool has_news;
  double objective, bound;
  snug_draft draft;
} snug_job;

/* Starts the call's solver and yields. It returns, with false, only if no thread could be made. */
bool snug_job_start(struct snug_call *call);

/* Ends the thread, which must have been told to stop, and frees the drafts. */
void snug_job_release(snug_job *job);
