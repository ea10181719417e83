/* What every method's binding shares. A method is called as core.name(instance, budget, options):
 *
 *   snug_call *call = snug_call_begin(L);
 *   ...read the options...
 *   return snug_call_finish(call, solve(&call->run, call->instance, options, &call->outcome));
 */
#ifndef SNUG_BINDING_CALL_H
#define SNUG_BINDING_CALL_H

#include "base/run.h"
#include "binding/values.h"
#include "geom/order.h"

/* Where the arguments lie on the stack. */
enum { SNUG_INSTANCE_ARG = 1, SNUG_BUDGET_ARG, SNUG_OPTIONS_ARG };

typedef struct snug_call {
  snug_run run;
  const snug_instance *instance; /* NULL when Lua gave none */
  snug_outcome outcome;
  lua_State *L;
  bool stop_on_interrupt;
} snug_call;

/* The call's threads and memory last until the running C function ends, however it ends. */
snug_call *snug_call_begin(lua_State *L);

/* Calls the function and arguments on top of the stack from inside the solver, on worker 0. On an
 * error it stops the run, leaves no result and returns false. Nothing else that a solver does with
 * Lua may raise, so anything that allocates belongs inside the function. */
bool snug_call_lua(snug_call *call, int arguments, int results);

/* Reads the `order` and `reverse` options. An order is a rule's name or a list of keys. */
snug_order snug_call_order(snug_call *call);

/* Raises the error of a failed callback or of memory running out (`done` is false). Otherwise
 * pushes a table that says why the run stopped and what effort it spent. */
void snug_call_settle(snug_call *call, bool done);

/* Settles the call, and returns that table to Lua with the outcome added. */
int snug_call_finish(snug_call *call, bool done);

#endif
