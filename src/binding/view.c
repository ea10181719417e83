/* The layout view. Its methods run once for each copy in each call of a user's function, so each
 * keeps the view's metatable as an upvalue, and checks its first argument without a look-up. */
#include "binding/view.h"

#include <string.h>

#define VIEW_TYPE "snug.view"

enum { METATABLE_UPVALUE = 1, METHODS_UPVALUE };
enum { CATALOGUE_VALUE = 1 };

/* The messages name the method, and the line of the script that called it. */
static const snug_copies *check_layout(lua_State *L, const char *name) {
  const snug_view *view = lua_touserdata(L, 1);
  if (!view || !lua_getmetatable(L, 1) ||
      !lua_rawequal(L, -1, lua_upvalueindex(METATABLE_UPVALUE))) {
    luaL_error(L, "%s: expected a layout; call it as layout:%s(...)", name, name);
    return NULL;
  }
  lua_pop(L, 1);
  if (!view->layout) {
    luaL_error(L, "%s: this layout is gone; a view lasts for one call, so copy what you need",
               name);
  }
  return view->layout;
}

static const snug_copy *check_copy(lua_State *L, const char *name) {
  const snug_copies *layout = check_layout(L, name);
  lua_Integer number = lua_type(L, 2) == LUA_TNUMBER ? lua_tointeger(L, 2) : 0;
  if (number < 1 || number > layout->count) {
    /* After layout:center(layout:find(id)) the arguments are nil and the reason for it. */
    if (lua_isnil(L, 2) && lua_type(L, 3) == LUA_TSTRING) {
      luaL_error(L, "%s: %s", name, lua_tostring(L, 3));
    }
    lua_settop(L, 2);
    const char *quote = lua_type(L, 2) == LUA_TSTRING ? "\"" : "";
    luaL_error(L, "%s: expected the number of a copy, from 1 to %d, got %s%s%s", name,
               (int)layout->count, quote, luaL_tolstring(L, 2, NULL), quote);
  }
  return &layout->copies[number - 1];
}

/* layout:get(i) -> x, y, angle, bin; or nil */
static int view_get(lua_State *L) {
  const snug_copy *copy = check_copy(L, "get");
  if (!snug_copy_is_placed(copy)) {
    lua_pushnil(L);
    return 1;
  }
  snug_push_number(L, copy->placement.position.x);
  snug_push_number(L, copy->placement.position.y);
  snug_push_number(L, copy->placement.angle);
  lua_pushinteger(L, copy->placement.bin + 1);
  return 4;
}

/* layout:center(i) -> x, y; or nil */
static int view_center(lua_State *L) {
  const snug_copy *copy = check_copy(L, "center");
  if (!snug_copy_is_placed(copy)) {
    lua_pushnil(L);
    return 1;
  }
  lua_pushnumber(L, copy->centre.x);
  lua_pushnumber(L, copy->centre.y);
  return 2;
}

static void push_catalogue_field(lua_State *L, const char *key) {
  lua_getiuservalue(L, 1, CATALOGUE_VALUE);
  lua_getfield(L, -1, key);
}

/* layout:item(i) -> the copy's item */
static int view_item(lua_State *L) {
  int32_t item = check_copy(L, "item")->placement.item;
  push_catalogue_field(L, "items");
  lua_geti(L, -1, item + 1);
  return 1;
}

/* layout:find(id) -> the number of the first copy with that id; or nil and the reason */
static int view_find(lua_State *L) {
  check_layout(L, "find");
  lua_settop(L, 2);
  push_catalogue_field(L, "first_with_id");
  lua_pushvalue(L, 2);
  lua_call(L, 1, 2);
  if (lua_isnil(L, -2)) {
    return 2;
  }
  lua_Integer item = lua_tointeger(L, -2);
  const snug_copies *layout = check_layout(L, "find");
  luaL_argcheck(L, item >= 1 && item <= layout->instance->item_count, 2, "no such item");
  lua_pushinteger(L, layout->first[item - 1] + 1);
  return 1;
}

static int view_index(lua_State *L) {
  lua_settop(L, 2);
  lua_pushvalue(L, 2);
  if (lua_rawget(L, lua_upvalueindex(METHODS_UPVALUE)) != LUA_TNIL) {
    return 1;
  }
  const char *key = lua_type(L, 2) == LUA_TSTRING ? lua_tostring(L, 2) : "";
  if (strcmp(key, "count") == 0) {
    lua_pushinteger(L, check_layout(L, key)->count);
  } else if (strcmp(key, "width") == 0) {
    snug_push_number(L, check_layout(L, key)->size.x);
  } else if (strcmp(key, "height") == 0) {
    snug_push_number(L, check_layout(L, key)->size.y);
  } else {
    return luaL_error(L,
                      "a layout has no field '%s'; it has count, width, height, :get(i), "
                      ":center(i), :item(i) and :find(id)",
                      luaL_tolstring(L, 2, NULL));
  }
  return 1;
}

static void push_metatable(lua_State *L) {
  static const luaL_Reg methods[] = {{"get", view_get},
                                     {"center", view_center},
                                     {"item", view_item},
                                     {"find", view_find},
                                     {NULL, NULL}};
  if (luaL_getmetatable(L, VIEW_TYPE) != LUA_TNIL) {
    return;
  }
  /* It is registered last, so that running out of memory cannot leave half a metatable behind. */
  lua_pop(L, 1);
  lua_newtable(L);
  int metatable = lua_gettop(L);
  snug_set_text(L, "__name", VIEW_TYPE);
  lua_pushvalue(L, metatable);
  lua_newtable(L);
  lua_pushvalue(L, metatable);
  luaL_setfuncs(L, methods, 1);
  lua_pushcclosure(L, view_index, METHODS_UPVALUE);
  lua_setfield(L, metatable, "__index");
  lua_pushvalue(L, metatable);
  lua_setfield(L, LUA_REGISTRYINDEX, VIEW_TYPE);
}

snug_view *snug_push_view(lua_State *L, int catalogue) {
  catalogue = lua_absindex(L, catalogue);
  luaL_checkstack(L, LUA_MINSTACK, NULL);
  snug_view *view = lua_newuserdatauv(L, sizeof *view, CATALOGUE_VALUE);
  view->layout = NULL;
  lua_pushvalue(L, catalogue);
  lua_setiuservalue(L, -2, CATALOGUE_VALUE);
  push_metatable(L);
  lua_setmetatable(L, -2);
  return view;
}
