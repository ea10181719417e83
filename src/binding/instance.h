/* The C instance of a validated problem, as a Lua value. */
#pragma once

#include "binding/values.h"
#include "geom/instance.h"

/* The instance at `index`. It raises an error if that has been closed. */
const snug_instance *snug_check_instance(lua_State *L, int index);
