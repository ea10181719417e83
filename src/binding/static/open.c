/* Loads the built-in Lua files. They see the host's globals, and a `require` of their own. */
#include "binding/module.h"
#include "binding/static/sources.h"
#include "binding/values.h"
#include "snug.h"

#include <string.h>

static const snug_source *source_of(const char *module) {
  const snug_source *source = snug_sources;
  while (source->module && strcmp(source->module, module) != 0) {
    source++;
  }
  return source->module ? source : NULL;
}

/* Pushes the function that makes a module, if that is one of ours. */
static bool push_loader(lua_State *L, const char *module, int environment) {
  if (strcmp(module, "snug.core") == 0) {
    lua_pushcfunction(L, luaopen_snug_core);
    return true;
  }
  const snug_source *source = source_of(module);
  if (source) {
    const char *name = lua_pushfstring(L, "=%s", module);
    if (luaL_loadbufferx(L, (const char *)source->text, source->length, name, "t") != LUA_OK) {
      lua_error(L);
    }
    lua_pushvalue(L, environment);
    lua_setupvalue(L, -2, 1);
    lua_remove(L, -2);
  }
  return source != NULL;
}

/* Our modules are kept apart from the host's, so that scripts cannot reach `snug.core`. */
static int require_module(lua_State *L) {
  const int environment = lua_upvalueindex(1), ours = lua_upvalueindex(2);
  const char *module = luaL_checkstring(L, 1);
  if (lua_getfield(L, ours, module) != LUA_TNIL) {
    return 1;
  }
  if (push_loader(L, module, environment)) {
    lua_call(L, 0, 1);
    lua_pushvalue(L, -1);
    lua_setfield(L, ours, module);
    return 1;
  }
  luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
  if (lua_getfield(L, -1, module) == LUA_TNIL) {
    if (lua_getglobal(L, "require") == LUA_TNIL) {
      luaL_error(L, "this needs the module '%s', which the host has not loaded", module);
    }
    lua_pushvalue(L, 1);
    lua_call(L, 1, 1);
  }
  return 1;
}

int snug_open(lua_State *L) {
  luaL_checkversion(L);
  snug_allocator_of(L);
  lua_newtable(L);
  int environment = lua_gettop(L);
  lua_newtable(L);
  lua_pushglobaltable(L);
  lua_setfield(L, -2, "__index");
  lua_setmetatable(L, environment);
  lua_pushvalue(L, environment);
  lua_newtable(L);
  lua_pushcclosure(L, require_module, 2);
  lua_pushvalue(L, -1);
  lua_setfield(L, environment, "require");
  lua_remove(L, environment);
  lua_pushliteral(L, "snug");
  lua_call(L, 1, 1);
  return 1;
}

void snug_limit_memory(lua_State *L, size_t bytes) {
  snug_allocator *allocator = snug_allocator_of(L);
  allocator->ceiling = bytes;
  atomic_store(&allocator->limit, bytes);
}
