#include "binding/call.h"
#include "binding/module.h"
#include "nest/method.h"

static bool solve(snug_run *run, const snug_instance *instance, const void *options,
                  snug_outcome *outcome) {
  return snug_nest_solve(run, instance, *(const snug_nest_options *)options, outcome);
}

int snug_lua_nest(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  snug_nest_options options = {.start = snug_call_start(call)};
  options.resumes = snug_boolean_field(L, SNUG_OPTIONS_ARG, "resumes");
  return snug_call_solve(call, solve, &options, sizeof options);
}
