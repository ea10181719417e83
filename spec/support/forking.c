/* For the specs: forks, which Lua cannot. */
#include <lauxlib.h>
#include <lua.h>
#include <sys/wait.h>
#include <unistd.h>

enum { CHILD_SECONDS = 10 };

/* fork() -> nothing in the child; in the parent, once the child has ended, as os.execute. A child
 * that hangs is ended by an alarm. */
static int fork_and_wait(lua_State *L) {
  pid_t child = fork();
  if (child == 0) {
    alarm(CHILD_SECONDS);
    return 0;
  }
  int status = -1;
  if (child > 0) {
    waitpid(child, &status, 0);
  }
  return luaL_execresult(L, status);
}

int luaopen_forking(lua_State *L) {
  lua_pushcfunction(L, fork_and_wait);
  return 1;
}
