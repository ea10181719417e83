/* A solver's outcome, as the fields of a Lua table. */
#pragma once

#include "binding/values.h"
#include "geom/instance.h"

/* Fills in the table on top of the stack. */
void snug_set_outcome(lua_State *L, const snug_outcome *outcome);
