/* Runs a Lua data file that nobody vouches for. The file gets a Lua state of its own, in which it
 * sees only what a prelude hands it. That state's allocator caps its memory, and a hook caps its
 * steps and its time. The value that it returns is first measured, and copied into the caller's
 * state only if it is plain data of a bounded size. The sandbox is a userdata, so it is closed
 * however the call ends. */
#include "base/run.h"
#include "binding/module.h"
#include "binding/values.h"

#include <lualib.h>
#include <stdlib.h>
#include <string.h>

#define SANDBOX_TYPE "snug.sandbox"

enum {
  STEPS_PER_HOOK = 50,  /* instructions between two looks at the limits */
  TEXT_PER_READ = 1024, /* bytes compiled between two looks at the clock */
  FRAMES_SEARCHED = 8,  /* how far up the stack an error's line in the file is sought */
  SLOTS_PER_TABLE = 3,  /* stack room for walking a table: a key, a value and a copy of the key */
};

/* Each allowance grows with the file, so that any saved result can be read. */
static const double BASE_BYTES = 400e6, BYTES_PER_BYTE = 24;
static const double BASE_STEPS = 1e8, STEPS_PER_BYTE = 2;
static const double SECONDS_PER_BYTE = 1e-6;

/* One instruction can compare two strings, so their length bounds the time between hooks. */
static const double BASE_STRING_BYTES = 4e6;

/* How much more the returned data may hold. What is shared counts each time that it is reached. */
typedef struct allowance {
  lua_Integer depth, tables, values, bytes;
} allowance;

typedef struct sandbox {
  lua_State *state;
  double bytes_left, steps_left, deadline, longest_string;
  const char *text, *prelude, *argument;
  size_t text_size, prelude_size, argument_size;
} sandbox;

static void *allocate(void *context, void *block, size_t old_size, size_t new_size) {
  sandbox *box = context;
  double growth = (double)new_size - (block ? (double)old_size : 0);
  /* For a new block, Lua passes the type of the object in place of the old size. */
  bool too_long = !block && old_size == LUA_TSTRING && (double)new_size > box->longest_string;
  if (new_size == 0) {
    free(block);
    box->bytes_left -= growth;
    return NULL;
  }
  if (too_long || growth > box->bytes_left) {
    return NULL;
  }
  void *resized = realloc(block, new_size);
  if (resized) {
    box->bytes_left -= growth;
  }
  return resized;
}

/* Calls are watched too, as a library function does any amount of work in one step. */
static void watch(lua_State *state, lua_Debug *event) {
  void *context;
  lua_getallocf(state, &context);
  sandbox *box = context;
  box->steps_left -= event->event == LUA_HOOKCOUNT ? STEPS_PER_HOOK : 0;
  if (box->steps_left < 0 || snug_clock() > box->deadline) {
    lua_sethook(state, NULL, 0, 0); /* or it would stop the message handler as well */
    lua_pushliteral(state, "runs for too long; is there an endless loop?");
    lua_error(state);
  }
}

/* The message handler. It puts the file's own line first, wherever the error was raised. */
static int add_line(lua_State *state) {
  const char *message = lua_type(state, 1) == LUA_TSTRING ? lua_tostring(state, 1) : NULL;
  if (!message || strncmp(message, "file:", strlen("file:")) == 0) {
    return 1;
  }
  lua_Debug frame;
  for (int level = 0; level < FRAMES_SEARCHED && lua_getstack(state, level, &frame); level++) {
    lua_getinfo(state, "Sl", &frame);
    if (strcmp(frame.source, "=file") == 0) {
      lua_pushfstring(state, "file:%d: %s", frame.currentline, message);
      break;
    }
  }
  return 1;
}

/* Hands out the text in pieces, because no hook runs while it compiles, and that can take quadratic
 * time. */
static const char *read_text(lua_State *state, void *context, size_t *size) {
  sandbox *box = context;
  if (snug_clock() > box->deadline) {
    lua_pushliteral(state, "it takes too long to compile");
    lua_error(state);
  }
  *size = box->text_size < TEXT_PER_READ ? box->text_size : TEXT_PER_READ;
  box->text += *size;
  box->text_size -= *size;
  return box->text - *size;
}

/* The prelude sees the whole of these libraries, and returns the file's environment. */
static int run_file(lua_State *state) {
  static const luaL_Reg libraries[] = {{LUA_GNAME, luaopen_base},
                                       {LUA_MATHLIBNAME, luaopen_math},
                                       {LUA_STRLIBNAME, luaopen_string},
                                       {LUA_TABLIBNAME, luaopen_table}};
  sandbox *box = lua_touserdata(state, 1);
  for (size_t i = 0; i < sizeof libraries / sizeof *libraries; i++) {
    luaL_requiref(state, libraries[i].name, libraries[i].func, true);
  }
  if (lua_load(state, read_text, box, "=file", "t") != LUA_OK ||
      luaL_loadbufferx(state, box->prelude, box->prelude_size, "=prelude", "b") != LUA_OK) {
    return lua_error(state);
  }
  lua_pushlstring(state, box->argument, box->argument_size);
  lua_call(state, 1, 1);
  lua_setupvalue(state, -2, 1);
  lua_sethook(state, watch, LUA_MASKCOUNT | LUA_MASKCALL, STEPS_PER_HOOK);
  lua_call(state, 0, 1);
  return 1;
}

/* Why the sandbox's top value cannot be copied, or NULL. */
static const char *refuse_value(lua_State *state, allowance *left, int depth) {
  int type = lua_type(state, -1);
  if (type == LUA_TTABLE) {
    left->tables--;
  } else if (type == LUA_TSTRING) {
    left->bytes -= (lua_Integer)lua_rawlen(state, -1);
  } else if (type == LUA_TFUNCTION) {
    return "it returns a function, but only data can be loaded";
  }
  if (left->tables < 0 || left->values < 0 || left->bytes < 0) {
    return "it returns more data than a file may hold";
  }
  if (type != LUA_TTABLE) {
    return NULL;
  }
  if (depth > left->depth || !lua_checkstack(state, SLOTS_PER_TABLE)) {
    return "its tables are nested too deeply";
  }
  lua_pushnil(state);
  while (lua_next(state, -2)) {
    left->values--;
    lua_pushvalue(state, -2);
    for (int key_then_value = 0; key_then_value < 2; key_then_value++) {
      const char *fault = refuse_value(state, left, depth + 1);
      if (fault) {
        return fault;
      }
      lua_pop(state, 1);
    }
  }
  return NULL;
}

/* Pushes onto L a copy of the sandbox's top value, which `refuse_value` has let pass. */
static void copy_value(lua_State *L, lua_State *state) {
  int type = lua_type(state, -1);
  luaL_checkstack(L, SLOTS_PER_TABLE, NULL);
  snug_check_memory(L, lua_checkstack(state, SLOTS_PER_TABLE));
  if (type == LUA_TBOOLEAN) {
    lua_pushboolean(L, lua_toboolean(state, -1));
  } else if (lua_isinteger(state, -1)) {
    lua_pushinteger(L, lua_tointeger(state, -1));
  } else if (type == LUA_TNUMBER) {
    lua_pushnumber(L, lua_tonumber(state, -1));
  } else if (type == LUA_TSTRING) {
    lua_pushlstring(L, lua_tostring(state, -1), lua_rawlen(state, -1));
  } else if (type == LUA_TTABLE) {
    lua_newtable(L);
    lua_pushnil(state);
    while (lua_next(state, -2)) {
      lua_pushvalue(state, -2);
      for (int key_then_value = 0; key_then_value < 2; key_then_value++) {
        copy_value(L, state);
        lua_pop(state, 1);
      }
      lua_rawset(L, -3);
    }
  } else {
    lua_pushnil(L);
  }
}

static lua_Integer limit_named(lua_State *L, int limits, const char *name) {
  lua_getfield(L, limits, name);
  lua_Integer limit = luaL_checkinteger(L, -1);
  lua_pop(L, 1);
  return limit;
}

static int close_sandbox(lua_State *L) {
  sandbox *box = luaL_checkudata(L, 1, SANDBOX_TYPE);
  if (box->state) {
    lua_close(box->state);
    box->state = NULL;
  }
  return 0;
}

/* evaluate(text, prelude, argument, limits) -> the value returned, or nil and a message. `prelude`
 * is a dumped function, and `argument` a string for it. `limits` is `snug.util.limits`. A message
 * that knows its line starts with "file:LINE: ". */
int snug_lua_evaluate(lua_State *L) {
  size_t text_size, prelude_size, argument_size;
  const char *text = luaL_checklstring(L, 1, &text_size);
  const char *prelude = luaL_checklstring(L, 2, &prelude_size);
  const char *argument = luaL_checklstring(L, 3, &argument_size);
  luaL_checktype(L, 4, LUA_TTABLE);
  allowance left = {.depth = limit_named(L, 4, "file_depth"),
                    .tables = limit_named(L, 4, "file_entries"),
                    .values = limit_named(L, 4, "file_values"),
                    .bytes = limit_named(L, 4, "file_bytes")};
  double seconds = (double)limit_named(L, 4, "script_milliseconds") / 1000;
  sandbox *box = snug_new_object(L, SANDBOX_TYPE, sizeof *box, close_sandbox, NULL);
  lua_toclose(L, -1);
  double size = (double)text_size;
  *box = (sandbox){.bytes_left = BASE_BYTES + BYTES_PER_BYTE * size,
                   .steps_left = BASE_STEPS + STEPS_PER_BYTE * size,
                   .deadline = snug_clock() + seconds + SECONDS_PER_BYTE * size,
                   .longest_string = BASE_STRING_BYTES + size,
                   .prelude = prelude,
                   .prelude_size = prelude_size,
                   .argument = argument,
                   .argument_size = argument_size,
                   .text = text,
                   .text_size = text_size};
  box->state = lua_newstate(allocate, box);
  snug_check_memory(L, box->state != NULL);
  lua_pushcfunction(box->state, add_line);
  lua_pushcfunction(box->state, run_file);
  lua_pushlightuserdata(box->state, box);
  int status = lua_pcall(box->state, 1, 1, 1);
  const char *fault = "it needs too much memory";
  if (status == LUA_OK) {
    fault = refuse_value(box->state, &left, 1);
  } else if (status != LUA_ERRMEM) {
    bool has_message = lua_type(box->state, -1) == LUA_TSTRING;
    fault = has_message ? lua_tostring(box->state, -1) : "it raised an error";
  }
  if (!fault) {
    copy_value(L, box->state);
    return 1;
  }
  luaL_checkstack(L, 2, NULL);
  lua_pushnil(L);
  lua_pushstring(L, fault);
  return 2;
}
