/* snug in a host application: link libsnug.a, and call
 *
 *   luaL_requiref(L, "snug", snug_open, 1);
 *
 * docs/reference/embedding.md has the rest. */
#ifndef SNUG_H
#define SNUG_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

struct lua_State;

/* Pushes the module. Its Lua files are built in, so it needs no search path, nor the libraries
 * package, io and os. It raises a Lua error when out of memory. */
int snug_open(struct lua_State *L);

/* Caps what the solvers of this state hold together. A script can lower the cap but not raise it.
 * Call it after snug_open; it then raises no error. */
void snug_limit_memory(struct lua_State *L, size_t bytes);

#ifdef __cplusplus
}
#endif

#endif
