/* A layout as a Lua value, with its bins and open size: one block that Lua's collector owns. */
#pragma once

#include "binding/values.h"
#include "search/fixed.h"

/* Pushes a copy of the layout. */
void snug_push_layout(lua_State *L, snug_layout layout);

/* The layout at `index`, which lasts as long as that Lua value. It raises an error unless the
 * instance, if one is given, has every item that the layout names. */
const snug_layout *snug_check_layout(lua_State *L, int index, const snug_instance *instance);

/* Reads the snug.Remainder at `table`, which must outlast what this returns. */
snug_fixed snug_read_fixed(lua_State *L, int table, snug_arena *arena);
