#include "binding/layout.h"

#include "binding/module.h"

#include <string.h>

#define LAYOUT_TYPE "snug.layout"

typedef struct held_layout {
  size_t count;
  snug_placement placements[];
} held_layout;

/* layout:size() -> the number of placements */
static int layout_size(lua_State *L) {
  const held_layout *held = luaL_checkudata(L, 1, LAYOUT_TYPE);
  lua_pushinteger(L, (lua_Integer)held->count);
  return 1;
}

/* layout:get(i) -> item, x, y, angle, bin */
static int layout_get(lua_State *L) {
  const held_layout *held = luaL_checkudata(L, 1, LAYOUT_TYPE);
  lua_Integer index = luaL_checkinteger(L, 2);
  luaL_argcheck(L, index >= 1 && (size_t)index <= held->count, 2, "no such placement");
  const snug_placement *placement = &held->placements[index - 1];
  lua_pushinteger(L, placement->item + 1);
  snug_push_number(L, placement->position.x);
  snug_push_number(L, placement->position.y);
  snug_push_number(L, placement->angle);
  lua_pushinteger(L, placement->bin + 1);
  return 5;
}

static int release_nothing(lua_State *L) {
  (void)L;
  return 0;
}

static held_layout *new_layout(lua_State *L, size_t count) {
  static const luaL_Reg methods[] = {{"size", layout_size}, {"get", layout_get}, {NULL, NULL}};
  held_layout *held = snug_new_object(L, LAYOUT_TYPE, sizeof *held + count * sizeof(snug_placement),
                                      release_nothing, methods);
  held->count = count;
  return held;
}

void snug_push_layout(lua_State *L, snug_layout layout) {
  held_layout *held = new_layout(L, layout.count);
  if (layout.count > 0) {
    memcpy(held->placements, layout.placements, layout.count * sizeof(snug_placement));
  }
}

snug_layout snug_check_layout(lua_State *L, int index, const snug_instance *instance) {
  held_layout *held = luaL_checkudata(L, index, LAYOUT_TYPE);
  for (size_t i = 0; i < held->count; i++) {
    int32_t item = held->placements[i].item;
    luaL_argcheck(L, item >= 0 && item < instance->item_count, index, "no such item");
  }
  return (snug_layout){held->placements, .count = held->count};
}

/* layout(placements) -> layout */
int snug_lua_layout(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  held_layout *held = new_layout(L, (size_t)luaL_len(L, 1));
  for (size_t i = 0; i < held->count; i++) {
    snug_placement *placement = &held->placements[i];
    lua_geti(L, 1, (lua_Integer)i + 1);
    placement->item = (int32_t)snug_number_field(L, -1, "item", 0) - 1;
    placement->bin = (int32_t)snug_number_field(L, -1, "bin", 1) - 1;
    placement->position.x = snug_number_field(L, -1, "x", 0);
    placement->position.y = snug_number_field(L, -1, "y", 0);
    placement->angle = snug_number_field(L, -1, "angle", 0);
    lua_pop(L, 1);
  }
  return 1;
}
