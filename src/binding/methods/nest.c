#include "binding/call.h"
#include "binding/layout.h"
#include "binding/module.h"
#include "nest/method.h"

/* Reads the option `earlier`: {layout, width, height, kinds}. Its layout stays on the stack, which
 * keeps it alive. */
static snug_outcome read_earlier(snug_call *call) {
  lua_State *L = call->L;
  snug_outcome earlier = {.found = lua_getfield(L, SNUG_OPTIONS_ARG, "earlier") != LUA_TNIL};
  if (!earlier.found) {
    return earlier;
  }
  int table = lua_gettop(L);
  lua_getfield(L, table, "layout");
  earlier.layout = snug_check_layout(L, table + 1, call->instance);
  earlier.layout.size =
      (snug_vec){snug_number_field(L, table, "width", 0), snug_number_field(L, table, "height", 0)};
  lua_getfield(L, table, "kinds");
  earlier.layout.bin_count = (size_t)luaL_len(L, -1);
  earlier.layout.bins =
      snug_alloc(L, &call->run.arena, earlier.layout.bin_count, sizeof *earlier.layout.bins);
  for (size_t i = 0; i < earlier.layout.bin_count; i++) {
    earlier.layout.bins[i] = (int32_t)snug_number_at(L, -1, (lua_Integer)i + 1, 1) - 1;
  }
  return earlier;
}

static bool solve(snug_run *run, const snug_instance *instance, const void *options,
                  snug_outcome *outcome) {
  return snug_nest_solve(run, instance, options, outcome);
}

int snug_lua_nest(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  snug_outcome earlier = read_earlier(call);
  return snug_call_solve(call, solve, &earlier, sizeof earlier);
}
