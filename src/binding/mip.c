#include "binding/call.h"
#include "binding/module.h"
#include "rect/square_model.h"

static snug_mip_request read_request(lua_State *L) {
  static const char *const solvers[] = {"cbc", "glpk", NULL};
  static const char *const formats[] = {"mps", "lp", NULL};
  snug_mip_request request = {
      .solver = snug_choice_field(L, SNUG_OPTIONS_ARG, "solver", solvers) ? SNUG_GLPK : SNUG_CBC};
  /* The path stays on the stack, which keeps it alive. */
  if (lua_getfield(L, SNUG_OPTIONS_ARG, "export_path") == LUA_TSTRING) {
    request.export_path = lua_tostring(L, -1);
    request.export_format =
        (snug_mip_format)snug_choice_field(L, SNUG_OPTIONS_ARG, "export_format", formats);
  }
  return request;
}

int snug_lua_mip(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  snug_mip_request request = read_request(L);
  return snug_call_finish(call,
                          snug_square_mip(&call->run, call->instance, &request, &call->outcome));
}
