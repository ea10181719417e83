#include "binding/call.h"
#include "binding/module.h"
#include "jigsaw/method.h"

static bool solve(snug_run *run, const snug_instance *instance, const void *options,
                  snug_outcome *outcome) {
  return snug_jigsaw_solve(run, instance, *(const double *)options, outcome);
}

int snug_lua_jigsaw(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  double patience = snug_number_field(L, SNUG_OPTIONS_ARG, "patience", INFINITY);
  return snug_call_solve(call, solve, &patience, sizeof patience);
}
