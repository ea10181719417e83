/* The objective that lua/snug/objective/init.lua has prepared, in its C form. */
#pragma once

#include "binding/call.h"
#include "objective/objective.h"

/* Reads the option `objective`, which lasts as long as the call. Its function, if it has one, runs
 * on Lua's thread, and so this sets `calls_lua_often`. It leaves values on the stack. */
const snug_objective *snug_call_objective(snug_call *call);

/* The numbered form of the layout in a field of the table at `table`. */
snug_copies snug_call_numbered(snug_call *call, int table, const char *key);
