/* The few facts about the machine that Lua cannot find by itself. */
#include "base/run.h"
#include "binding/module.h"
#include "binding/values.h"

#include <stdint.h>
#include <unistd.h>

/* clock() -> monotonic seconds */
int snug_lua_clock(lua_State *L) {
  lua_pushnumber(L, snug_clock());
  return 1;
}

/* cores() -> how many processors are online */
int snug_lua_cores(lua_State *L) {
  long cores = sysconf(_SC_NPROCESSORS_ONLN);
  lua_pushinteger(L, cores > 0 ? cores : 1);
  return 1;
}

/* stderr_is_terminal() -> boolean */
int snug_lua_stderr_is_terminal(lua_State *L) {
  lua_pushboolean(L, isatty(STDERR_FILENO));
  return 1;
}

/* memory_used() -> the bytes that the cores hold */
int snug_lua_memory_used(lua_State *L) {
  lua_pushinteger(L, (lua_Integer)atomic_load(&snug_allocator_of(L)->used));
  return 1;
}

/* limit_memory(bytes), or with nil for no limit */
int snug_lua_limit_memory(lua_State *L) {
  size_t limit = lua_isnoneornil(L, 1) ? SIZE_MAX : (size_t)luaL_checkinteger(L, 1);
  snug_allocator_of(L)->limit = limit;
  return 0;
}
