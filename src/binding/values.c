#include "binding/values.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

/* Up to here a double holds every whole number. */
static const double LARGEST_EXACT_INTEGER = 0x1p53;

snug_allocator *snug_allocator_of(lua_State *L) {
  static const char *const key = "snug.allocator";
  if (lua_getfield(L, LUA_REGISTRYINDEX, key) == LUA_TNIL) {
    lua_pop(L, 1);
    snug_allocator *allocator = lua_newuserdatauv(L, sizeof *allocator, 0);
    atomic_init(&allocator->used, 0);
    atomic_init(&allocator->limit, SIZE_MAX);
    atomic_init(&allocator->fail_in, 0);
    allocator->ceiling = SIZE_MAX;
    lua_pushvalue(L, -1);
    lua_setfield(L, LUA_REGISTRYINDEX, key);
  }
  snug_allocator *allocator = lua_touserdata(L, -1);
  lua_pop(L, 1);
  return allocator;
}

void snug_check_memory(lua_State *L, bool done) {
  if (!done) {
    lua_pushliteral(L, "not enough memory");
    lua_error(L);
  }
}

void *snug_new_object(lua_State *L, const char *type, size_t size, lua_CFunction release,
                      const luaL_Reg *methods) {
  void *object = lua_newuserdatauv(L, size, 1);
  memset(object, 0, size);
  if (luaL_getmetatable(L, type) == LUA_TNIL) {
    /* It is registered last, so that running out of memory cannot leave half a metatable behind. */
    lua_pop(L, 1);
    luaL_Reg finalisers[] = {{"__gc", release}, {"__close", release}, {NULL, NULL}};
    lua_newtable(L);
    luaL_setfuncs(L, finalisers, 0);
    lua_pushstring(L, type);
    lua_setfield(L, -2, "__name");
    if (methods) {
      lua_newtable(L);
      luaL_setfuncs(L, methods, 0);
      lua_setfield(L, -2, "__index");
    }
    lua_pushvalue(L, -1);
    lua_setfield(L, LUA_REGISTRYINDEX, type);
  }
  lua_setmetatable(L, -2);
  return object;
}

static int release_scratch(lua_State *L) {
  snug_arena_release(luaL_checkudata(L, 1, "snug.scratch"));
  return 0;
}

snug_arena *snug_push_scratch(lua_State *L) {
  snug_arena *arena = snug_new_object(L, "snug.scratch", sizeof *arena, release_scratch, NULL);
  lua_toclose(L, -1);
  *arena = snug_arena_make(snug_allocator_of(L));
  return arena;
}

void *snug_alloc(lua_State *L, snug_arena *arena, size_t count, size_t size) {
  void *memory = snug_arena_alloc(arena, count, size);
  snug_check_memory(L, memory != NULL);
  return memory;
}

static double pop_number(lua_State *L, double fallback) {
  double number = lua_type(L, -1) == LUA_TNUMBER ? lua_tonumber(L, -1) : fallback;
  lua_pop(L, 1);
  return number;
}

double snug_number_field(lua_State *L, int table, const char *key, double fallback) {
  lua_getfield(L, table, key);
  return pop_number(L, fallback);
}

bool snug_boolean_field(lua_State *L, int table, const char *key) {
  lua_getfield(L, table, key);
  bool value = lua_toboolean(L, -1);
  lua_pop(L, 1);
  return value;
}

int snug_choice_field(lua_State *L, int table, const char *key, const char *const *names) {
  lua_getfield(L, table, key);
  int choice = luaL_checkoption(L, lua_gettop(L), NULL, names);
  lua_pop(L, 1);
  return choice;
}

double snug_number_at(lua_State *L, int list, lua_Integer index, double fallback) {
  lua_geti(L, list, index);
  return pop_number(L, fallback);
}

void snug_push_number(lua_State *L, double number) {
  if (isnan(number)) {
    lua_pushnil(L);
  } else if (fabs(number) <= LARGEST_EXACT_INTEGER && number == (double)(int64_t)number) {
    lua_pushinteger(L, (lua_Integer)number);
  } else {
    lua_pushnumber(L, number);
  }
}

void snug_set_number(lua_State *L, const char *key, double number) {
  snug_push_number(L, number);
  lua_setfield(L, -2, key);
}

void snug_set_boolean(lua_State *L, const char *key, bool value) {
  lua_pushboolean(L, value);
  lua_setfield(L, -2, key);
}

void snug_set_text(lua_State *L, const char *key, const char *text) {
  lua_pushstring(L, text);
  lua_setfield(L, -2, key);
}

int snug_check_descriptor(lua_State *L, int index) {
  luaL_Stream *stream = luaL_checkudata(L, index, LUA_FILEHANDLE);
  luaL_argcheck(L, stream->closef, index, "the file is closed");
  return fileno(stream->f);
}
