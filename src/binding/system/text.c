/* Scanning that is too slow in Lua for files of hundreds of megabytes. */
#include "binding/module.h"

#include <lauxlib.h>
#include <string.h>

/* count_marks(text, marks, first, last) -> how many of those bytes of `text`, by default all, are
 * among `marks` */
int snug_lua_count_marks(lua_State *L) {
  size_t size;
  const char *text = luaL_checklstring(L, 1, &size), *marks = luaL_checkstring(L, 2);
  lua_Integer first = luaL_optinteger(L, 3, 1), last = luaL_optinteger(L, 4, (lua_Integer)size);
  first = first < 1 ? 1 : first;
  last = last > (lua_Integer)size ? (lua_Integer)size : last;
  lua_Integer count = 0;
  for (; *marks && first <= last; marks++) {
    const char *end = text + last;
    const char *at = memchr(text + first - 1, *marks, (size_t)(last - first + 1));
    while (at) {
      count++;
      at = memchr(at + 1, *marks, (size_t)(end - at - 1));
    }
  }
  lua_pushinteger(L, count);
  return 1;
}
