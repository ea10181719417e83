/* What Lua may ask of, and tell, the allocator from which all of its state's arenas draw. */
#include "binding/module.h"
#include "binding/values.h"

#include <stdint.h>

/* memory_used() -> the bytes that the C code holds */
int snug_lua_memory_used(lua_State *L) {
  lua_pushinteger(L, (lua_Integer)atomic_load(&snug_allocator_of(L)->used));
  return 1;
}

/* limit_memory(bytes), or with nil for no limit */
int snug_lua_limit_memory(lua_State *L) {
  size_t limit = lua_isnoneornil(L, 1) ? SIZE_MAX : (size_t)luaL_checkinteger(L, 1);
  snug_allocator *allocator = snug_allocator_of(L);
  atomic_store(&allocator->limit, limit < allocator->ceiling ? limit : allocator->ceiling);
  return 0;
}

/* fail_allocation(n) -> what was left of the last count. For tests: the nth request from now fails,
 * or with 0 none. */
int snug_lua_fail_allocation(lua_State *L) {
  long count = (long)luaL_checkinteger(L, 1);
  lua_pushinteger(L, atomic_exchange(&snug_allocator_of(L)->fail_in, count));
  return 1;
}
