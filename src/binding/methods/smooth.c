#include "binding/call.h"
#include "binding/module.h"
#include "smooth/method.h"

static bool solve(snug_run *run, const snug_instance *instance, const void *options,
                  snug_outcome *outcome) {
  return snug_smooth_solve(run, instance, *(const snug_smooth_options *)options, outcome);
}

int snug_lua_smooth(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  snug_smooth_options options = {.starts =
                                     snug_number_field(L, SNUG_OPTIONS_ARG, "starts", INFINITY)};
  const snug_layout *start = snug_call_start(call);
  if (start) {
    options.resumes = snug_boolean_field(L, SNUG_OPTIONS_ARG, "resumes");
    options.start = *start;
  }
  return snug_call_solve(call, solve, &options, sizeof options);
}

/* smooth_probe(instance, budget, {differences}) -> {error, seconds} */
int snug_lua_smooth_probe(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  bool with_differences = snug_boolean_field(L, SNUG_OPTIONS_ARG, "differences");
  double error = NAN, seconds = NAN;
  snug_call_settle(
      call, snug_smooth_probe(&call->run, call->instance, with_differences, &error, &seconds));
  snug_set_number(L, "error", error);
  snug_set_number(L, "seconds", seconds);
  return 1;
}
