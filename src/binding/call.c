/* One call of a solver from Lua. The call is a userdata that owns the run's memory and threads, so
 * they are freed however the call ends. Usually the solver runs on Lua's thread. Under `snug.start`
 * it runs as a job instead: the calling coroutine yields, and each time that it is resumed it takes
 * a turn, in which it runs the solver's callbacks and passes on its progress. Either way, no Lua
 * error jumps through a solver. An error in a callback is stored and stops the run, and is raised
 * again once the solver has returned.
 *
 * Handing a callback from one thread to another takes longer than a small callback does. So a job
 * whose solver calls Lua at every step, and could not get on alone anyway, begins only in its first
 * turn. If that turn is part of `job:wait`, the solver runs on Lua's thread after all. */
#include "binding/call.h"

#include "base/team.h"
#include "binding/failure.h"
#include "binding/instance.h"
#include "binding/layout.h"

#include <string.h>
#include <unistd.h>

#define CALL_TYPE "snug.call"

/* Stack slots above the arguments, filled before the solver starts. */
enum { LISTENER_SLOT = SNUG_OPTIONS_ARG + 1, ERROR_SLOT, RAISER_SLOT };
_Static_assert(RAISER_SLOT + 1 == SNUG_CALL_SLOT, "the call follows these slots");

/* One unit of effort is about a millisecond on one core. */
static const double WORK_PER_EFFORT = 1e6;

static int release_call(lua_State *L) {
  snug_call *call = luaL_checkudata(L, 1, CALL_TYPE);
  /* A forked child has none of the threads, and their locks and memory may be in any state. */
  if (call->process != getpid()) {
    return 0;
  }
  snug_run_stop(&call->run, SNUG_STOP_ERROR);
  snug_job_release(&call->job);
  snug_team_dismiss(&call->run);
  snug_arena_release(&call->run.arena);
  return 0;
}

/* Takes the error and its raiser from the top of the stack, and stops the run. */
static void keep_failure(snug_call *call) {
  lua_State *L = call->L;
  lua_replace(L, RAISER_SLOT);
  lua_replace(L, ERROR_SLOT);
  bool keep_best = call->stop_on_interrupt && snug_raises_interrupt(L, RAISER_SLOT);
  snug_run_stop(&call->run, keep_best ? SNUG_STOP_INTERRUPT : SNUG_STOP_ERROR);
}

bool snug_call_lua(snug_call *call, int arguments, int results) {
  lua_State *L = call->L;
  if (snug_run_stopped(&call->run) == SNUG_STOP_ERROR) {
    lua_pop(L, arguments + 1);
    return false;
  }
  if (snug_protected_call(L, arguments, results)) {
    return true;
  }
  keep_failure(call);
  return false;
}

/* Entering Lua is also what lets the interpreter act on Ctrl-C. */
bool snug_call_listener(void *context, double objective, double bound, double score_cost) {
  snug_call *call = context;
  lua_State *L = call->L;
  lua_pushvalue(L, LISTENER_SLOT);
  snug_push_number(L, objective);
  snug_push_number(L, bound);
  snug_push_number(L, score_cost);
  if (!snug_call_lua(call, 3, 1)) {
    return false;
  }
  bool carry_on = lua_toboolean(L, -1);
  lua_pop(L, 1);
  return carry_on;
}

snug_call *snug_call_begin(lua_State *L) {
  const snug_instance *instance =
      lua_isnil(L, SNUG_INSTANCE_ARG) ? NULL : snug_check_instance(L, SNUG_INSTANCE_ARG);
  luaL_checkstack(L, SNUG_STACK_ROOM, NULL);
  luaL_checktype(L, SNUG_BUDGET_ARG, LUA_TTABLE);
  luaL_checktype(L, SNUG_OPTIONS_ARG, LUA_TTABLE);
  lua_settop(L, SNUG_OPTIONS_ARG);
  lua_getfield(L, SNUG_BUDGET_ARG, "listener"); /* LISTENER_SLOT */
  lua_pushnil(L);                               /* ERROR_SLOT */
  lua_pushnil(L);                               /* RAISER_SLOT */
  snug_call *call = snug_new_object(L, CALL_TYPE, sizeof *call, release_call, NULL);
  call->process = getpid();
  lua_toclose(L, -1);
  call->L = L;
  call->instance = instance;
  call->outcome.bound = call->outcome.grid_bound = NAN;
  call->stop_on_interrupt = snug_boolean_field(L, SNUG_BUDGET_ARG, "stop_on_interrupt");

  snug_run *run = &call->run;
  snug_run_init(run, snug_allocator_of(L));
  run->listener = snug_call_listener;
  run->listener_context = call;
  run->threads = (int)snug_number_field(L, SNUG_BUDGET_ARG, "threads", 1);
  run->vectors = (snug_vectors)snug_min(
      run->vectors, snug_number_field(L, SNUG_BUDGET_ARG, "vectors", SNUG_AVX512));
  run->deadline = snug_number_field(L, SNUG_BUDGET_ARG, "deadline", INFINITY);
  run->work_left = snug_number_field(L, SNUG_BUDGET_ARG, "effort", INFINITY) * WORK_PER_EFFORT;
  lua_getfield(L, SNUG_BUDGET_ARG, "seed");
  run->seed = (uint64_t)lua_tointeger(L, -1);
  lua_pop(L, 1);
  return call;
}

snug_order snug_call_order(snug_call *call) {
  static const char *const rules[] = {"diagonal", "area", "perimeter", "given", NULL};
  lua_State *L = call->L;
  snug_order order = {.rule = SNUG_ORDER_KEYS,
                      .reverse = snug_boolean_field(L, SNUG_OPTIONS_ARG, "reverse")};
  if (lua_getfield(L, SNUG_OPTIONS_ARG, "order") == LUA_TTABLE) {
    int32_t count = call->instance->item_count;
    double *keys = snug_alloc(L, &call->run.arena, (size_t)count, sizeof *keys);
    for (int32_t i = 0; i < count; i++) {
      keys[i] = snug_number_at(L, -1, i + 1, 0);
    }
    order.keys = keys;
  } else {
    order.rule = (snug_order_rule)snug_choice_field(L, SNUG_OPTIONS_ARG, "order", rules);
  }
  lua_pop(L, 1);
  return order;
}

const snug_layout *snug_call_start(snug_call *call) {
  /* The layout stays on the stack, which keeps it alive. */
  if (lua_getfield(call->L, SNUG_OPTIONS_ARG, "start") == LUA_TNIL) {
    return NULL;
  }
  return snug_check_layout(call->L, lua_gettop(call->L), call->instance);
}

void snug_call_settle(snug_call *call, bool done) {
  static const char *const reasons[] = {"finished", "time", "effort", "callback", "interrupt"};
  lua_State *L = call->L;
  snug_team_dismiss(&call->run);
  snug_stop stop = snug_run_stopped(&call->run);
  if (stop == SNUG_STOP_ERROR) {
    lua_pushvalue(L, RAISER_SLOT);
    lua_pushvalue(L, ERROR_SLOT);
    lua_call(L, 1, 0);
    return;
  }
  snug_check_memory(L, done);
  lua_newtable(L);
  snug_set_text(L, "stopped", reasons[stop]);
  snug_set_number(L, "effort", call->run.work_done / WORK_PER_EFFORT);
}

/* Adds the outcome's fields to the table on top of the stack, which Lua knows as a snug.Outcome. */
static void set_outcome(lua_State *L, const snug_outcome *outcome) {
  if (outcome->found) {
    snug_push_layout(L, outcome->layout);
    lua_setfield(L, -2, "layout");
  }
  snug_set_text(L, "refusal", outcome->refusal);
  snug_set_number(L, "bound", outcome->bound);
  snug_set_number(L, "grid_bound", outcome->grid_bound);
  snug_set_boolean(L, "optimal", outcome->optimal);
  snug_set_boolean(L, "infeasible", outcome->infeasible);
  lua_newtable(L);
  for (size_t i = 0; i < outcome->misfit_count; i++) {
    lua_pushboolean(L, true);
    lua_rawseti(L, -2, outcome->misfits[i] + 1);
  }
  lua_setfield(L, -2, "misfits");
}

int snug_call_finish(snug_call *call, bool done) {
  snug_call_settle(call, done);
  set_outcome(call->L, &call->outcome);
  return 1;
}

/* Runs each time that the coroutine of a job is resumed. The budget's `job` is the snug.JobControl
 * of lua/snug/start.lua, which says what this turn is to do. */
static int take_turn(lua_State *L, int status, lua_KContext call_slot) {
  (void)status;
  snug_call *call = lua_touserdata(L, (int)call_slot);
  snug_job *job = &call->job;
  if (call->process != getpid()) {
    return luaL_error(L, "the job belongs to the process that this one was forked from");
  }
  lua_getfield(L, SNUG_BUDGET_ARG, "job");
  int control = lua_gettop(L);
  if (snug_boolean_field(L, control, "stopping")) {
    snug_run_stop(&call->run, SNUG_STOP_CALLER);
  }
  bool ended = snug_background_serve(&job->background, snug_number_field(L, control, "busy", 0),
                                     snug_number_field(L, control, "idle", 0));
  double objective, bound, score_cost;
  if (snug_job_take_progress(job, &objective, &bound, &score_cost) &&
      !snug_call_listener(call, objective, bound, score_cost)) {
    snug_run_stop(&call->run, SNUG_STOP_CALLER);
  }
  if (ended) {
    snug_background_join(&job->background);
    return snug_call_finish(call, call->done);
  }
  const snug_outcome *draft =
      snug_boolean_field(L, control, "wants_draft") ? snug_job_take_draft(job) : NULL;
  if (draft) {
    lua_newtable(L);
    set_outcome(L, draft);
    lua_setfield(L, control, "draft");
  }
  lua_pop(L, 1);
  return lua_yieldk(L, 0, call_slot, take_turn);
}

static void solve_as_job(void *context) {
  snug_call *call = context;
  call->done = call->solver(&call->run, call->instance, call->options, &call->outcome);
  snug_team_dismiss(&call->run);
}

static int solve_here(snug_call *call) {
  return snug_call_finish(call,
                          call->solver(&call->run, call->instance, call->options, &call->outcome));
}

static int do_nothing(lua_State *L) {
  (void)L;
  return 0;
}

/* The listener of a solver that runs inside `job:wait`. The interpreter acts on Ctrl-C only when
 * the main coroutine runs, so a call is made in the waiter's too. */
static bool listen_for_waiter(void *context, double objective, double bound, double score_cost) {
  snug_call *call = context;
  lua_State *L = call->L;
  lua_pushcfunction(call->waiter, do_nothing);
  if (!snug_protected_call(call->waiter, 0, 0)) {
    lua_xmove(call->waiter, L, 2);
    keep_failure(call);
    return false;
  }
  bool carry_on = snug_call_listener(call, objective, bound, score_cost);
  /* Both names are keys of their tables, so looking them up allocates nothing and cannot raise. */
  lua_getfield(L, SNUG_BUDGET_ARG, "job");
  bool stopping = snug_boolean_field(L, lua_gettop(L), "stopping");
  lua_pop(L, 1);
  return carry_on && !stopping;
}

/* The first turn of a job whose solver calls Lua often. */
static int begin_late(lua_State *L, int status, lua_KContext call_slot) {
  snug_call *call = lua_touserdata(L, (int)call_slot);
  call->process = getpid();
  lua_getfield(L, SNUG_BUDGET_ARG, "job");
  int control = lua_gettop(L);
  if (snug_boolean_field(L, control, "stopping")) {
    snug_run_stop(&call->run, SNUG_STOP_CALLER);
  }
  lua_getfield(L, control, "waiter");
  call->waiter = lua_tothread(L, -1);
  lua_pop(L, 2);
  if (call->waiter) {
    snug_check_memory(L, lua_checkstack(call->waiter, SNUG_STACK_ROOM));
    call->run.listener = listen_for_waiter;
  } else if (snug_job_start(&call->job, solve_as_job, call)) {
    return take_turn(L, status, call_slot);
  }
  return solve_here(call);
}

int snug_call_solve(snug_call *call, snug_solver *solver, const void *options, size_t size) {
  lua_State *L = call->L;
  call->solver = solver;
  call->options = options;
  if (snug_boolean_field(L, SNUG_BUDGET_ARG, "job")) {
    /* Through the coroutine, the call keeps alive all that the job's thread reads. */
    lua_pushthread(L);
    lua_setiuservalue(L, SNUG_CALL_SLOT, 1);
    call->options = memcpy(snug_alloc(L, &call->run.arena, 1, size), options, size);
    call->job.run = &call->run;
    call->job.instance = call->instance;
    call->job.keeps_drafts = !snug_boolean_field(L, SNUG_OPTIONS_ARG, "no_drafts");
    if (call->calls_lua_often) {
      return lua_yieldk(L, 0, SNUG_CALL_SLOT, begin_late);
    }
    /* If the system refuses a thread, the solver runs on this one after all. */
    if (snug_job_start(&call->job, solve_as_job, call)) {
      return lua_yieldk(L, 0, SNUG_CALL_SLOT, take_turn);
    }
  }
  return solve_here(call);
}

void snug_call_on_host(snug_call *call, snug_errand *errand, void *context) {
  if (!call->job.background.running) {
    errand(context);
  } else if (snug_run_stopped(&call->run) != SNUG_STOP_ERROR) {
    snug_background_ask(&call->job.background, errand, context);
  }
}
