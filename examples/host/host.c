/* A host application: it runs each script that it is given in a Lua state and on a thread of its
 * own, with snug built in, without files or processes, and with a cap on memory.
 *
 *   make host && build/host examples/host/atlas.lua examples/host/glyphs.lua */
#include <lauxlib.h>
#include <lua.h>
#include <lualib.h>
#include <pthread.h>
#include <snug.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_SCRIPTS = 16, LUA_BYTES = 64 << 20, SOLVER_BYTES = 128 << 20 };

typedef struct script {
  const char *path;
  pthread_t thread;
  size_t lua_bytes;
  bool started, succeeded;
} script;

/* snug's tables are Lua's memory, which the host caps here. */
static void *allocate(void *context, void *block, size_t old_size, size_t new_size) {
  script *self = context;
  size_t total = self->lua_bytes - (block ? old_size : 0) + new_size;
  void *moved = NULL;
  if (new_size == 0) {
    free(block);
  } else if (total > LUA_BYTES || !(moved = realloc(block, new_size))) {
    return NULL;
  }
  self->lua_bytes = total;
  return moved;
}

static int run_protected(lua_State *L) {
  static const luaL_Reg libraries[] = {
      {LUA_GNAME, luaopen_base},          {LUA_STRLIBNAME, luaopen_string},
      {LUA_TABLIBNAME, luaopen_table},    {LUA_MATHLIBNAME, luaopen_math},
      {LUA_COLIBNAME, luaopen_coroutine}, {LUA_UTF8LIBNAME, luaopen_utf8}};
  const script *self = lua_touserdata(L, 1);
  for (size_t i = 0; i < sizeof libraries / sizeof *libraries; i++) {
    luaL_requiref(L, libraries[i].name, libraries[i].func, 1);
  }

  luaL_requiref(L, "snug", snug_open, 1);
  snug_limit_memory(L, SOLVER_BYTES);

  if (luaL_loadfilex(L, self->path, "t") != LUA_OK) {
    return lua_error(L);
  }
  lua_call(L, 0, 1);
  printf("%s: %s\n", self->path, luaL_tolstring(L, -1, NULL));
  return 0;
}

static void *run(void *context) {
  script *self = context;
  lua_State *L = lua_newstate(allocate, self);
  if (L) {
    lua_pushcfunction(L, run_protected);
    lua_pushlightuserdata(L, self);
    self->succeeded = lua_pcall(L, 1, 0, 0) == LUA_OK;
    if (!self->succeeded) {
      bool is_text = lua_type(L, -1) == LUA_TSTRING;
      fprintf(stderr, "%s: %s\n", self->path, is_text ? lua_tostring(L, -1) : "failed");
    }
    lua_close(L);
  }
  return NULL;
}

int main(int count, char **arguments) {
  if (count < 2 || count > MOST_SCRIPTS + 1) {
    fprintf(stderr, "usage: host SCRIPT... (at most %d)\n", MOST_SCRIPTS);
    return 2;
  }
  script scripts[MOST_SCRIPTS] = {0};
  for (int i = 0; i < count - 1; i++) {
    scripts[i].path = arguments[i + 1];
    scripts[i].started = pthread_create(&scripts[i].thread, NULL, run, &scripts[i]) == 0;
  }
  bool succeeded = true;
  for (int i = 0; i < count - 1; i++) {
    if (scripts[i].started) {
      pthread_join(scripts[i].thread, NULL);
    }
    succeeded &= scripts[i].succeeded;
  }
  return succeeded ? 0 : 1;
}
