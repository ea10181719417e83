#include "binding/methods/mip.h"

#include "binding/module.h"
#include "rect/exact/square_mip.h"

snug_mip_request snug_call_mip_request(snug_call *call) {
  lua_State *L = call->L;
  static const char *const solvers[] = {"cbc", "glpk", NULL};
  static const char *const formats[] = {"mps", "lp", NULL};
  snug_mip_request request = {
      .solver = snug_choice_field(L, SNUG_OPTIONS_ARG, "solver", solvers) ? SNUG_GLPK : SNUG_CBC};
  if (lua_getfield(L, SNUG_OPTIONS_ARG, "export_path") == LUA_TSTRING) {
    request.export_path = lua_tostring(L, -1);
    request.export_format =
        (snug_mip_format)snug_choice_field(L, SNUG_OPTIONS_ARG, "export_format", formats);
  }
  return request;
}

static bool solve(snug_run *run, const snug_instance *instance, const void *options,
                  snug_outcome *outcome) {
  return snug_square_mip(run, instance, options, outcome);
}

int snug_lua_square_mip(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  snug_mip_request request = snug_call_mip_request(call);
  return snug_call_solve(call, solve, &request, sizeof request);
}
