/* For the specs: runs a function while Lua's allocator fails from the nth request on. */
#include <lauxlib.h>
#include <lua.h>

typedef struct countdown {
  lua_Alloc allocate;
  void *context;
  lua_Integer left;
} countdown;

static void *allocate(void *context, void *block, size_t old_size, size_t new_size) {
  countdown *self = context;
  if (new_size > (block ? old_size : 0) && --self->left <= 0) {
    return NULL;
  }
  return self->allocate(self->context, block, old_size, new_size);
}

/* call(n, f, ...) -> whether a request failed, then what pcall gives */
static int call(lua_State *L) {
  countdown self = {.left = luaL_checkinteger(L, 1)};
  self.allocate = lua_getallocf(L, &self.context);
  lua_setallocf(L, allocate, &self);
  int status = lua_pcall(L, lua_gettop(L) - 2, 1, 0);
  lua_setallocf(L, self.allocate, self.context);
  lua_pushboolean(L, self.left <= 0);
  lua_pushboolean(L, status == LUA_OK);
  lua_pushvalue(L, 2);
  return 3;
}

int luaopen_failing(lua_State *L) {
  lua_pushcfunction(L, call);
  return 1;
}
