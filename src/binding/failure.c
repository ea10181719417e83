/* An error may not jump through a solver, so it is caught and raised again afterwards. By then the
 * frames in which it arose are gone, and adding them to the message would change the error. So the
 * message handler notes each frame's file, line and name, and the error is raised again from inside
 * stand-ins: empty functions that are compiled to have the same file, line and name. Whoever makes
 * a traceback then sees the frames. */
#include "binding/failure.h"

#include "binding/module.h"

#include <lauxlib.h>
#include <string.h>

/* Only so many of the innermost frames are kept. Lua's own tracebacks show no more. */
enum { MOST_FRAMES = 21 };

/* A frame is noted as a list of these. */
enum { FRAME_SOURCE = 1, FRAME_FIRST_LINE, FRAME_LINE, FRAME_NAME };

/* A raiser's upvalues. */
enum { RAISER_ERROR = 1, RAISER_FRAMES, RAISER_INTERRUPTS };

/* Its address is the registry's key for the raiser, between the handler and the protected call. */
static const char PENDING = 0;

static const char INTERRUPTED[] = "interrupted!";

static int raise_error(lua_State *L) {
  lua_settop(L, 1);
  return lua_error(L);
}

/* interrupt(message) raises an error that counts as Ctrl-C. */
int snug_lua_interrupt(lua_State *L) {
  luaL_checkstring(L, 1);
  return raise_error(L);
}

static bool is_plain_name(const char *name) {
  const char *allowed = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";
  return name && name[strspn(name, allowed)] == '\0';
}

static void add_lines(luaL_Buffer *text, lua_Integer count) {
  for (; count > 0; count--) {
    luaL_addchar(text, '\n');
  }
}

/* Pushes a chunk that takes a function, and returns a stand-in for the frame that calls it. The
 * called function goes by `name`, unless that is NULL. If that fails, it pushes nothing. */
static bool load_stand_in(lua_State *L, int frame, const char *name) {
  int top = lua_gettop(L);
  lua_rawgeti(L, frame, FRAME_SOURCE);
  lua_rawgeti(L, frame, FRAME_FIRST_LINE);
  lua_rawgeti(L, frame, FRAME_LINE);
  lua_Integer first_line = lua_tointeger(L, -2), line = lua_tointeger(L, -1);
  first_line = first_line > 1 ? first_line : 1;
  const char *opening =
      lua_pushfstring(L, "local %s = ... return function(...)", name ? name : "f");
  const char *ending = lua_pushfstring(L, "%s(...) end", name ? name : "(f or f)");
  luaL_Buffer text;
  luaL_buffinit(L, &text);
  add_lines(&text, first_line - 1);
  luaL_addstring(&text, opening);
  add_lines(&text, line - first_line);
  luaL_addstring(&text, ending);
  luaL_pushresult(&text);
  bool loaded = luaL_loadbufferx(L, lua_tostring(L, -1), lua_rawlen(L, -1),
                                 lua_tostring(L, top + 1), "t") == LUA_OK;
  lua_replace(L, top + 1);
  lua_settop(L, loaded ? top + 1 : top);
  return loaded;
}

/* (frames, function) -> the outermost stand-in, which calls the function through all the others */
static int nest_stand_ins(lua_State *L) {
  enum { FRAMES = 1, INNER, INNER_NAME, FRAME };
  lua_settop(L, INNER_NAME);
  for (int index = 1; lua_rawgeti(L, FRAMES, index) == LUA_TTABLE; index++) {
    const char *name = lua_tostring(L, INNER_NAME);
    /* A field's name may be a reserved word, which does not compile. */
    if ((is_plain_name(name) && load_stand_in(L, FRAME, name)) || load_stand_in(L, FRAME, NULL)) {
      lua_pushvalue(L, INNER);
      lua_call(L, 1, 1);
      lua_replace(L, INNER);
    }
    lua_rawgeti(L, FRAME, FRAME_NAME);
    lua_replace(L, INNER_NAME);
    lua_settop(L, INNER_NAME);
  }
  lua_settop(L, INNER);
  return 1;
}

static int raise_from_frames(lua_State *L) {
  bool interrupts = lua_toboolean(L, lua_upvalueindex(RAISER_INTERRUPTS));
  lua_CFunction innermost = interrupts ? snug_lua_interrupt : raise_error;
  lua_settop(L, 1);
  lua_pushcfunction(L, nest_stand_ins);
  lua_pushvalue(L, lua_upvalueindex(RAISER_FRAMES));
  lua_pushcfunction(L, innermost);
  if (lua_pcall(L, 2, 1, 0) != LUA_OK) {
    lua_pushcfunction(L, innermost);
  }
  lua_pushvalue(L, 1);
  lua_call(L, 1, 0);
  return 0;
}

/* Calls its first argument with the rest. Its frame shows the handler where the call began. */
static int enter(lua_State *L) {
  lua_call(L, lua_gettop(L) - 1, LUA_MULTRET);
  return lua_gettop(L);
}

/* Fills in `frame`, and returns its C function, or NULL if it is a Lua function. */
static lua_CFunction inspect(lua_State *L, lua_Debug *frame) {
  lua_getinfo(L, "fSln", frame);
  lua_CFunction function = lua_tocfunction(L, -1);
  lua_pop(L, 1);
  return function;
}

/* Pushes the list of the Lua frames from `level` out to the protected call. */
static void push_frames(lua_State *L, int level) {
  lua_newtable(L);
  lua_Debug frame;
  for (int count = 0; count < MOST_FRAMES && lua_getstack(L, level, &frame); level++) {
    lua_CFunction function = inspect(L, &frame);
    if (function == enter || function == snug_lua_protect) {
      return;
    }
    if (!function) {
      lua_createtable(L, FRAME_NAME, 0);
      lua_pushfstring(L, "=%s", frame.short_src);
      lua_rawseti(L, -2, FRAME_SOURCE);
      lua_pushinteger(L, frame.linedefined);
      lua_rawseti(L, -2, FRAME_FIRST_LINE);
      lua_pushinteger(L, frame.currentline);
      lua_rawseti(L, -2, FRAME_LINE);
      lua_pushstring(L, frame.name);
      lua_rawseti(L, -2, FRAME_NAME);
      lua_rawseti(L, -2, ++count);
    }
  }
}

static bool ends_as_interrupt(lua_State *L, int index) {
  size_t size = 0, ending = strlen(INTERRUPTED);
  const char *text = lua_type(L, index) == LUA_TSTRING ? lua_tolstring(L, index, &size) : "";
  return size >= ending && strcmp(text + size - ending, INTERRUPTED) == 0;
}

/* (error) stores its raiser. The interpreter raises Ctrl-C from a hook, which `error` never does.
 */
static int store_raiser(lua_State *L) {
  enum { HANDLER_LEVEL = 1, ORIGIN_LEVEL };
  lua_Debug handler, origin;
  if (!lua_getstack(L, HANDLER_LEVEL, &handler) || !lua_getstack(L, ORIGIN_LEVEL, &origin)) {
    return 0;
  }
  inspect(L, &handler);
  bool from_hook = strcmp(handler.namewhat, "hook") == 0;
  push_frames(L, ORIGIN_LEVEL);
  lua_pushboolean(L, inspect(L, &origin) == snug_lua_interrupt ||
                         (from_hook && ends_as_interrupt(L, RAISER_ERROR)));
  lua_pushcclosure(L, raise_from_frames, RAISER_INTERRUPTS);
  lua_rawsetp(L, LUA_REGISTRYINDEX, &PENDING);
  return 0;
}

/* The message handler. The error stays as it is, even if there is no memory for its raiser. */
static int note_error(lua_State *L) {
  lua_pushcfunction(L, store_raiser);
  lua_pushvalue(L, 1);
  lua_pcall(L, 1, 0, 0);
  lua_settop(L, 1);
  return 1;
}

/* Pushes the raiser of the error on top of the stack, without allocating. Running out of memory
 * calls no handler, so a stored raiser may be that of an earlier error. */
static void push_raiser(lua_State *L) {
  if (lua_rawgetp(L, LUA_REGISTRYINDEX, &PENDING) == LUA_TFUNCTION) {
    lua_pushnil(L);
    lua_rawsetp(L, LUA_REGISTRYINDEX, &PENDING);
    lua_getupvalue(L, -1, RAISER_ERROR);
    bool same = lua_rawequal(L, -1, -3);
    lua_pop(L, 1);
    if (same) {
      return;
    }
  }
  lua_pop(L, 1);
  lua_pushcfunction(L, raise_error);
}

bool snug_protected_call(lua_State *L, int arguments, int results) {
  int handler = lua_gettop(L) - arguments;
  lua_pushcfunction(L, note_error);
  lua_pushcfunction(L, enter);
  lua_rotate(L, handler, 2);
  bool called = lua_pcall(L, arguments + 1, results, handler) == LUA_OK;
  lua_remove(L, handler);
  if (!called) {
    push_raiser(L);
  }
  return called;
}

bool snug_raises_interrupt(lua_State *L, int index) {
  if (lua_tocfunction(L, index) != raise_from_frames) {
    return false;
  }
  lua_getupvalue(L, index, RAISER_INTERRUPTS);
  bool interrupts = lua_toboolean(L, -1);
  lua_pop(L, 1);
  return interrupts;
}

static int finish_protect(lua_State *L, int status, lua_KContext unused) {
  (void)unused;
  bool called = status == LUA_OK || status == LUA_YIELD;
  luaL_checkstack(L, 4, NULL);
  lua_pushboolean(L, called);
  lua_replace(L, 1);
  if (!called) {
    push_raiser(L);
    lua_pushboolean(L, snug_raises_interrupt(L, -1));
  }
  return lua_gettop(L);
}

/* protect(function, argument...) -> true and its results; or false, the error, its raiser, and
 * whether it is Ctrl-C. The function may yield. */
int snug_lua_protect(lua_State *L) {
  luaL_checkany(L, 1);
  lua_pushcfunction(L, note_error);
  lua_insert(L, 1);
  return finish_protect(L, lua_pcallk(L, lua_gettop(L) - 2, LUA_MULTRET, 1, 0, finish_protect), 0);
}
