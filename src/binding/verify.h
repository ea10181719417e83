/* A layout in its bins, as the verifier takes it from Lua. */
#pragma once

#include "geom/verify.h"

#include <lua.h>

/* Reads the arguments instance, layout, bins and tolerance, of which the last may be absent. */
snug_claim snug_check_claim(lua_State *L, snug_arena *arena);
