/* Runs a Lua data file in a state of its own, with no way out and a cap on memory, steps and time.
 * Only plain data is copied back. */
#include "base/run.h"
#include "binding/module.h"
#include "binding/values.h"

#include <lualib.h>
#include <stdlib.h>

#define SANDBOX_TYPE "snug.sandbox"

enum { STEPS_PER_HOOK = 200, MAX_DEPTH = 32 };

/* Each allowance grows with the file, so that any saved result can be read. */
static const double BASE_BYTES = 400e6, BYTES_PER_BYTE = 24;
static const double BASE_STEPS = 1e8, STEPS_PER_BYTE = 2;
static const double BASE_SECONDS = 5, SECONDS_PER_BYTE = 1e-6;

typedef struct sandbox {
  lua_State *state;
  double bytes_left, steps_left, deadline;
  const char *text, *prelude, *argument;
  size_t text_size, prelude_size, argument_size;
} sandbox;

static void *allocate(void *context, void *block, size_t old_size, size_t new_size) {
  sandbox *box = context;
  double growth = (double)new_size - (block ? (double)old_size : 0);
  if (new_size == 0) {
    free(block);
    block = NULL;
  } else if (growth > box->bytes_left || !(block = realloc(block, new_size))) {
    return NULL;
  }
  box->bytes_left -= growth;
  return block;
}

static void count_steps(lua_State *state, lua_Debug *frame) {
  void *context;
  lua_getallocf(state, &context);
  sandbox *box = context;
  box->steps_left -= STEPS_PER_HOOK;
  if (box->steps_left < 0 || snug_clock() > box->deadline) {
    lua_getinfo(state, "l", frame);
    lua_pushfstring(state, "file:%d: runs for too long; is there an endless loop?",
                    frame->currentline);
    lua_error(state);
  }
}

/* The prelude sees the whole of these libraries, and returns the file's environment. */
static int run_file(lua_State *state) {
  static const luaL_Reg libraries[] = {{LUA_GNAME, luaopen_base},
                                       {LUA_MATHLIBNAME, luaopen_math},
                                       {LUA_STRLIBNAME, luaopen_string},
                                       {LUA_TABLIBNAME, luaopen_table}};
  const sandbox *box = lua_touserdata(state, 1);
  for (size_t i = 0; i < sizeof libraries / sizeof *libraries; i++) {
    luaL_requiref(state, libraries[i].name, libraries[i].func, true);
  }
  if (luaL_loadbufferx(state, box->text, box->text_size, "=file", "t") != LUA_OK ||
      luaL_loadbufferx(state, box->prelude, box->prelude_size, "=prelude", "b") != LUA_OK) {
    return lua_error(state);
  }
  lua_pushlstring(state, box->argument, box->argument_size);
  lua_call(state, 1, 1);
  lua_setupvalue(state, -2, 1);
  lua_sethook(state, count_steps, LUA_MASKCOUNT, STEPS_PER_HOOK);
  lua_call(state, 0, 1);
  return 1;
}

/* Pushes a copy of the sandbox's top value onto L, or returns why it cannot. `copies` maps the
 * sandbox's tables and long strings to theirs, so that what is shared stays shared. */
static const char *copy_value(lua_State *L, lua_State *state, int copies, int depth) {
  int type = lua_type(state, -1);
  if (depth > MAX_DEPTH || !lua_checkstack(state, 3) || !lua_checkstack(L, 4)) {
    return "its tables are nested too deeply";
  }
  if (type == LUA_TNIL) {
    lua_pushnil(L);
  } else if (type == LUA_TBOOLEAN) {
    lua_pushboolean(L, lua_toboolean(state, -1));
  } else if (lua_isinteger(state, -1)) {
    lua_pushinteger(L, lua_tointeger(state, -1));
  } else if (type == LUA_TNUMBER) {
    lua_pushnumber(L, lua_tonumber(state, -1));
  } else if (type != LUA_TSTRING && type != LUA_TTABLE) {
    return "it returns a function, but only data can be loaded";
  } else if (lua_rawgetp(L, copies, lua_topointer(state, -1)) == LUA_TNIL) {
    lua_pop(L, 1);
    if (type == LUA_TSTRING) {
      lua_pushlstring(L, lua_tostring(state, -1), lua_rawlen(state, -1));
    } else {
      lua_newtable(L);
    }
    lua_pushvalue(L, -1);
    lua_rawsetp(L, copies, lua_topointer(state, -1));
    if (type == LUA_TSTRING) {
      return NULL;
    }
    for (lua_pushnil(state); lua_next(state, -2); lua_rawset(L, -3)) {
      lua_pushvalue(state, -2);
      for (int key_then_value = 0; key_then_value < 2; key_then_value++) {
        const char *fault = copy_value(L, state, copies, depth + 1);
        if (fault) {
          return fault;
        }
        lua_pop(state, 1);
      }
    }
  }
  return NULL;
}

static int close_sandbox(lua_State *L) {
  sandbox *box = luaL_checkudata(L, 1, SANDBOX_TYPE);
  if (box->state) {
    lua_close(box->state);
    box->state = NULL;
  }
  return 0;
}

/* evaluate(text, prelude, argument) -> the value returned, or nil and a message. `prelude` is a
 * dumped function, and `argument` a string for it. A message that knows its line starts with
 * "file:LINE: ". */
int snug_lua_evaluate(lua_State *L) {
  size_t text_size, prelude_size, argument_size;
  const char *text = luaL_checklstring(L, 1, &text_size);
  const char *prelude = luaL_checklstring(L, 2, &prelude_size);
  const char *argument = luaL_checklstring(L, 3, &argument_size);
  sandbox *box = snug_new_object(L, SANDBOX_TYPE, sizeof *box, close_sandbox, NULL);
  lua_toclose(L, -1);
  double size = (double)text_size;
  *box = (sandbox){.bytes_left = BASE_BYTES + BYTES_PER_BYTE * size,
                   .steps_left = BASE_STEPS + STEPS_PER_BYTE * size,
                   .deadline = snug_clock() + BASE_SECONDS + SECONDS_PER_BYTE * size,
                   .prelude = prelude,
                   .prelude_size = prelude_size,
                   .argument = argument,
                   .argument_size = argument_size,
                   .text = text,
                   .text_size = text_size};
  box->state = lua_newstate(allocate, box);
  snug_check_memory(L, box->state != NULL);
  lua_pushcfunction(box->state, run_file);
  lua_pushlightuserdata(box->state, box);
  int status = lua_pcall(box->state, 1, 1, 0);
  const char *fault = "it needs too much memory";
  if (status == LUA_OK) {
    lua_newtable(L);
    fault = copy_value(L, box->state, lua_gettop(L), 0);
  } else if (status != LUA_ERRMEM) {
    bool has_message = lua_type(box->state, -1) == LUA_TSTRING;
    fault = has_message ? lua_tostring(box->state, -1) : "it raised an error";
  }
  if (!fault) {
    return 1;
  }
  luaL_checkstack(L, 2, NULL);
  lua_pushnil(L);
  lua_pushstring(L, fault);
  return 2;
}
