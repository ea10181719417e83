#include "anneal/method.h"
#include "binding/module.h"
#include "binding/objective.h"

typedef struct anneal_options {
  const snug_objective *objective;
  const snug_layout *start;
} anneal_options;

static bool solve(snug_run *run, const snug_instance *instance, const void *options,
                  snug_outcome *outcome) {
  const anneal_options *given = options;
  return snug_anneal_solve(run, instance, given->objective, given->start, outcome);
}

int snug_lua_anneal(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  anneal_options options = {.start = snug_call_start(call)};
  options.objective = snug_call_objective(call);
  return snug_call_solve(call, solve, &options, sizeof options);
}
