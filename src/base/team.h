/* A run's worker threads. They start with the first parallel loop. */
#pragma once

#include "base/run.h"

/* `worker` is below both `run->threads` and the number of tasks. Use it to pick scratch space, and
 * for nothing that shapes the result. */
typedef void snug_task(void *context, int task, int worker);

/* Runs tasks 0 to count - 1, and returns when all are done. The caller's thread takes part, so the
 * tasks still run when the system refuses more threads. */
void snug_parallel(snug_run *run, int count, snug_task *task, void *context);

/* Joins the threads. Call it before releasing the run's arena; a second call does nothing. */
void snug_team_dismiss(snug_run *run);
