/* Reads validated shapes from Lua. */
#pragma once

#include "binding/values.h"
#include "geom/angle.h"
#include "geom/shape.h"

/* The rings in the `points` and `holes` of the table at `table`. */
snug_polygon snug_read_polygon(lua_State *L, int table, snug_arena *arena);

snug_shape snug_read_shape(lua_State *L, int table, snug_arena *arena);

/* A list of degrees, with `free = true` for free rotation. */
const snug_angles *snug_read_angles(lua_State *L, int list, snug_arena *arena);
