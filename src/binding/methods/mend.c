/* The step that makes a valid layout of the option `start`. */
#include "offcut/mend.h"

#include "binding/call.h"
#include "binding/module.h"

static bool solve(snug_run *run, const snug_instance *instance, const void *options,
                  snug_outcome *outcome) {
  return snug_mend_solve(run, instance, *(const snug_mend_options *)options, outcome);
}

/* mend(instance, budget, {start, changed}), where `changed` is a set of items */
int snug_lua_mend(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  const snug_layout *start = snug_call_start(call);
  luaL_argcheck(L, start, SNUG_OPTIONS_ARG, "needs a start");
  bool *changed = snug_alloc(L, &call->run.arena, (size_t)call->instance->item_count, sizeof(bool));
  lua_getfield(L, SNUG_OPTIONS_ARG, "changed");
  for (int32_t i = 0; i < call->instance->item_count; i++) {
    changed[i] = lua_geti(L, -1, i + 1) != LUA_TNIL;
    lua_pop(L, 1);
  }
  lua_pop(L, 1);
  snug_mend_options options = {start, changed};
  return snug_call_solve(call, solve, &options, sizeof options);
}
