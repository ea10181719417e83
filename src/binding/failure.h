/* Protected calls whose errors can be raised again later, unchanged and with their traceback. */
#pragma once

#include <lua.h>
#include <stdbool.h>

/* As lua_pcall, but a failure leaves two values: the error, and above it its raiser. That is a
 * function which raises its argument as if from where the error arose. Needs four free slots. */
bool snug_protected_call(lua_State *L, int arguments, int results);

/* Whether the raiser at `index` is that of Ctrl-C, rather than of an error with the same words. */
bool snug_raises_interrupt(lua_State *L, int index);
