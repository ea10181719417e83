#include "binding/job.h"

#include "base/team.h"
#include "binding/call.h"
#include "binding/outcome.h"

static bool note_news(void *context, double objective, double bound) {
  snug_job *job = &((snug_call *)context)->job;
  pthread_mutex_lock(&job->lock);
  job->has_news = true;
  job->objective = objective;
  job->bound = bound;
  pthread_mutex_unlock(&job->lock);
  return true;
}

static void swap_draft(snug_job *job, snug_draft *other) {
  pthread_mutex_lock(&job->lock);
  snug_draft held = job->draft;
  job->draft = *other;
  *other = held;
  pthread_mutex_unlock(&job->lock);
}

/* Without memory for it, the last draft stays. */
static void note_draft(void *context, snug_layout_writer *write_layout, const void *source) {
  snug_call *call = context;
  snug_draft draft = {snug_arena_make(call->run.arena.allocator),
                      {.layout.size = {NAN, NAN}, .bound = NAN, .grid_bound = NAN}};
  if (write_layout(source, &draft.arena, &draft.outcome.layout) &&
      (!call->revise || call->revise(&draft.arena, call->instance, &draft.outcome))) {
    draft.outcome.found = true;
    draft.outcome.optimal = false;
    swap_draft(&call->job, &draft);
  }
  snug_arena_release(&draft.arena);
}

static void solve(void *context) {
  snug_call *call = context;
  call->done = call->solver(&call->run, call->instance, call->options, &call->outcome);
  snug_team_dismiss(&call->run);
}

static void pass_news(snug_call *call) {
  snug_job *job = &call->job;
  pthread_mutex_lock(&job->lock);
  bool has_news = job->has_news;
  double objective = job->objective, bound = job->bound;
  job->has_news = false;
  pthread_mutex_unlock(&job->lock);
  if (has_news && !snug_call_listener(call, objective, bound)) {
    snug_run_stop(&call->run, SNUG_STOP_CALLER);
  }
}

static void pass_draft(snug_call *call, int control) {
  snug_job *job = &call->job;
  snug_arena_release(&job->taken.arena);
  job->taken.outcome.found = false;
  swap_draft(job, &job->taken);
  if (job->taken.outcome.found) {
    lua_newtable(call->L);
    snug_set_outcome(call->L, &job->taken.outcome);
    lua_setfield(call->L, control, "draft");
  }
}

/* The budget's `job` says what this turn is to do: {stopping, busy, idle, wants_draft}. */
static int take_turn(lua_State *L, int status, lua_KContext context) {
  (void)status;
  snug_call *call = lua_touserdata(L, (int)context);
  lua_getfield(L, SNUG_BUDGET_ARG, "job");
  int control = lua_gettop(L);
  if (snug_boolean_field(L, control, "stopping")) {
    snug_run_stop(&call->run, SNUG_STOP_CALLER);
  }
  bool ended =
      snug_background_serve(&call->job.background, snug_number_field(L, control, "busy", 0),
                            snug_number_field(L, control, "idle", 0));
  pass_news(call);
  if (ended) {
    snug_background_join(&call->job.background);
    return snug_call_finish(call, call->done);
  }
  if (snug_boolean_field(L, control, "wants_draft")) {
    pass_draft(call, control);
  }
  lua_pop(L, 1);
  return lua_yieldk(L, 0, context, take_turn);
}

bool snug_job_start(snug_call *call) {
  lua_State *L = call->L;
  /* Through the coroutine, the call keeps alive all that its thread reads. */
  lua_pushthread(L);
  lua_setiuservalue(L, SNUG_CALL_SLOT, 1);
  snug_run *run = &call->run;
  call->job = (snug_job){.lock = PTHREAD_MUTEX_INITIALIZER};
  run->listener = note_news;
  run->watcher = snug_boolean_field(L, SNUG_OPTIONS_ARG, "no_drafts") ? NULL : note_draft;
  if (snug_background_start(&call->job.background, solve, call)) {
    lua_yieldk(L, 0, SNUG_CALL_SLOT, take_turn);
  }
  run->listener = snug_call_listener;
  run->watcher = NULL;
  return false;
}

void snug_job_release(snug_job *job) {
  snug_background_join(&job->background);
  snug_arena_release(&job->draft.arena);
  snug_arena_release(&job->taken.arena);
}
