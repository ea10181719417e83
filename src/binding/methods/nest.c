#include "binding/call.h"
#include "binding/module.h"
#include "nest/method.h"

static bool solve(snug_run *run, const snug_instance *instance, const void *options,
                  snug_outcome *outcome) {
  const snug_layout *start = *(const snug_layout *const *)options;
  return snug_nest_solve(run, instance, start, outcome);
}

int snug_lua_nest(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  const snug_layout *start = snug_call_start(call);
  return snug_call_solve(call, solve, (const void *)&start, sizeof(const snug_layout *));
}
