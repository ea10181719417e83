/* Moving values between Lua and C.
 *
 * Any Lua call may raise an error and never return, so no C local owns memory across one. Memory
 * belongs to a userdata whose finaliser is set before the first allocation.
 *
 * The Lua layer validates what users give and words the errors. `snug.core` is private. */
#pragma once

#include "base/arena.h"

#include <lauxlib.h>
#include <lua.h>

/* Stack slots that suffice for reading a model or a method's options. */
enum { SNUG_STACK_ROOM = 2 * LUA_MINSTACK };

/* The Lua state's allocator, from which all of its arenas draw. */
snug_allocator *snug_allocator_of(lua_State *L);

/* Raises the out-of-memory error unless `done`. */
void snug_check_memory(lua_State *L, bool done);

/* Pushes a zeroed userdata that `release` finalises. It may also be closed early, so `release` must
 * be safe to call twice. `methods` may be NULL. */
void *snug_new_object(lua_State *L, const char *type, size_t size, lua_CFunction release,
                      const luaL_Reg *methods);

/* Pushes an empty arena, which is released when the running C function ends, however it ends. */
snug_arena *snug_push_scratch(lua_State *L);

/* Zeroed memory, or a raised error. */
void *snug_alloc(lua_State *L, snug_arena *arena, size_t count, size_t size);

/* A field of the table at `table`, or `fallback` when it is nil. */
double snug_number_field(lua_State *L, int table, const char *key, double fallback);
bool snug_boolean_field(lua_State *L, int table, const char *key);

/* Which of `names`, a list that ends in NULL, a string field holds. */
int snug_choice_field(lua_State *L, int table, const char *key, const char *const *names);

/* An element of the list at `list`, or `fallback` when it is not a number. */
double snug_number_at(lua_State *L, int list, lua_Integer index, double fallback);

/* Pushes a whole number as an integer, so that 20 prints as 20, and NaN as nil. */
void snug_push_number(lua_State *L, double number);

/* Each sets a field of the table on top of the stack. NaN and NULL set nothing. */
void snug_set_number(lua_State *L, const char *key, double number);
void snug_set_boolean(lua_State *L, const char *key, bool value);
void snug_set_text(lua_State *L, const char *key, const char *text);

/* The descriptor of an open file of the io library. */
int snug_check_descriptor(lua_State *L, int index);
