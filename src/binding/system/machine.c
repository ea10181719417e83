/* The few facts about the machine that Lua cannot find by itself. */
#define _GNU_SOURCE /* NOLINT: the C library declares sched_getaffinity only under this name */

#include "base/run.h"
#include "binding/module.h"
#include "binding/values.h"

#include <sched.h>
#include <unistd.h>

/* clock() -> monotonic seconds */
int snug_lua_clock(lua_State *L) {
  lua_pushnumber(L, snug_clock());
  return 1;
}

/* cores() -> how many processors this thread may run on */
int snug_lua_cores(lua_State *L) {
  long cores = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    cores = CPU_COUNT(&allowed);
  }
#endif
  lua_pushinteger(L, cores > 0 ? cores : 1);
  return 1;
}

/* stderr_is_terminal() -> boolean */
int snug_lua_stderr_is_terminal(lua_State *L) {
  lua_pushboolean(L, isatty(STDERR_FILENO));
  return 1;
}
