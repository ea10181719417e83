#include "binding/module.h"

#include <lauxlib.h>

#define REGISTER(name) {#name, snug_lua_##name},

int luaopen_snug_core(lua_State *L) {
  static const luaL_Reg functions[] = {SNUG_CORE_FUNCTIONS(REGISTER){NULL, NULL}};
  luaL_newlib(L, functions);
  return 1;
}
