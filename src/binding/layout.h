/* A layout as a Lua value: one flat block that Lua's collector owns. */
#pragma once

#include "binding/values.h"
#include "geom/instance.h"

/* Pushes a copy of the layout. */
void snug_push_layout(lua_State *L, snug_layout layout);

/* Also checks that the instance has every item that the layout names. */
snug_layout snug_check_layout(lua_State *L, int index, const snug_instance *instance);
