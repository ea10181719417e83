/* Lua's case folding, character classes and order of strings follow the host's locale, and a file
 * must mean the same in all of them. */
#include "binding/module.h"
#include "binding/values.h"

#include <locale.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

#define SWITCH_TYPE "snug.locale"

typedef struct locale_switch {
  locale_t plain, before;
} locale_switch;

static int switch_back(lua_State *L) {
  locale_switch *self = luaL_checkudata(L, 1, SWITCH_TYPE);
  if (self->plain) {
    uselocale(self->before);
    freelocale(self->plain);
    self->plain = NULL;
  }
  return 0;
}

/* c_locale() -> a value to close. Until then this thread, and no other, has the "C" locale, so the
 * code in between must neither yield nor call the user's. */
int snug_lua_c_locale(lua_State *L) {
  locale_switch *self = snug_new_object(L, SWITCH_TYPE, sizeof *self, switch_back, NULL);
  self->plain = newlocale(LC_ALL_MASK, "C", NULL);
  snug_check_memory(L, self->plain != NULL);
  self->before = uselocale(self->plain);
  return 1;
}
