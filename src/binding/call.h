/* What every method's binding shares. A method is called as core.name(instance, budget, options):
 *
 *   snug_call *call = snug_call_begin(L);
 *   ...read the options...
 *   return snug_call_solve(call, solve, &options, sizeof options);
 */
#pragma once

#include "base/run.h"
#include "binding/job.h"
#include "binding/values.h"
#include "search/order.h"

#include <sys/types.h>

/* Where the arguments and the call lie on the stack. Three slots between them are private. */
enum {
  SNUG_INSTANCE_ARG = 1,
  SNUG_BUDGET_ARG,
  SNUG_OPTIONS_ARG,
  SNUG_CALL_SLOT = SNUG_OPTIONS_ARG + 4
};

/* Returns false when out of memory. */
typedef bool snug_solver(snug_run *run, const snug_instance *instance, const void *options,
                         snug_outcome *outcome);

typedef struct snug_call {
  snug_run run;
  const snug_instance *instance; /* NULL when Lua gave none */
  snug_outcome outcome;
  lua_State *L;
  bool stop_on_interrupt;
  bool calls_lua_often; /* set by a binding whose solver needs a callback for every step */
  pid_t process;        /* the one that has the call's threads */

  /* For a solver that runs on a thread of its own. */
  snug_job job;
  snug_solver *solver;
  const void *options;
  lua_State *waiter; /* the caller of `job:wait`, if the solver runs inside that call instead */
  bool done;         /* what the solver returned */
} snug_call;

/* The call's threads and memory last until the running C function ends, however it ends. */
snug_call *snug_call_begin(lua_State *L);

/* Runs the solver, and returns its outcome to Lua. It may outlive the running C function, so what
 * the options point to must be in the call's arena or on the Lua stack. */
int snug_call_solve(snug_call *call, snug_solver *solver, const void *options, size_t size);

/* From worker 0, has an errand run on the thread that owns the Lua state. A solver touches Lua in
 * no other way. Once the run has failed, the errand may be skipped. */
void snug_call_on_host(snug_call *call, snug_errand *errand, void *context);

/* Passes progress to Lua. */
bool snug_call_listener(void *context, double objective, double bound, double score_cost);

/* For errands: calls the function and arguments on top of the stack. On an error it stops the run,
 * leaves no result and returns false. Nothing else that an errand does with Lua may raise, so
 * anything that allocates belongs inside the function. */
bool snug_call_lua(snug_call *call, int arguments, int results);

/* Reads the `order` and `reverse` options. An order is a rule's name or a list of keys. */
snug_order snug_call_order(snug_call *call);

/* Reads the private option `start`: the layout that the search goes on from, or NULL. It is valid
 * but may be incomplete, has its bins or its open size, and lasts as long as the call. */
const snug_layout *snug_call_start(snug_call *call);

/* Raises the error of a failed callback or of memory running out (`done` is false). Otherwise
 * pushes a table that says why the run stopped and what effort it spent. */
void snug_call_settle(snug_call *call, bool done);

/* Settles the call, and returns that table to Lua with the outcome added. */
int snug_call_finish(snug_call *call, bool done);
