#include "binding/layout.h"

#include "binding/module.h"
#include "search/layout.h"

#define LAYOUT_TYPE "snug.layout"

/* layout:size() -> the number of placements */
static int layout_size(lua_State *L) {
  const snug_layout *layout = luaL_checkudata(L, 1, LAYOUT_TYPE);
  lua_pushinteger(L, (lua_Integer)layout->count);
  return 1;
}

/* layout:get(i) -> item, x, y, angle, bin */
static int layout_get(lua_State *L) {
  const snug_layout *layout = luaL_checkudata(L, 1, LAYOUT_TYPE);
  lua_Integer index = luaL_checkinteger(L, 2);
  luaL_argcheck(L, index >= 1 && (size_t)index <= layout->count, 2, "no such placement");
  const snug_placement *placement = &layout->placements[index - 1];
  lua_pushinteger(L, placement->item + 1);
  snug_push_number(L, placement->position.x);
  snug_push_number(L, placement->position.y);
  snug_push_number(L, placement->angle);
  lua_pushinteger(L, placement->bin + 1);
  return 5;
}

/* layout:bins() -> for the goal "bins", a list of each bin's container */
static int layout_bins(lua_State *L) {
  const snug_layout *layout = luaL_checkudata(L, 1, LAYOUT_TYPE);
  lua_newtable(L);
  for (size_t i = 0; i < layout->bin_count; i++) {
    lua_pushinteger(L, layout->bins[i] + 1);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  return 1;
}

/* layout:open_size() -> width, height. Nil stands for the least that holds the placements. */
static int layout_open_size(lua_State *L) {
  const snug_layout *layout = luaL_checkudata(L, 1, LAYOUT_TYPE);
  snug_push_number(L, layout->size.x);
  snug_push_number(L, layout->size.y);
  return 2;
}

/* layout:set_open_size(width, height) */
static int layout_set_open_size(lua_State *L) {
  snug_layout *layout = luaL_checkudata(L, 1, LAYOUT_TYPE);
  layout->size = (snug_vec){luaL_checknumber(L, 2), luaL_checknumber(L, 3)};
  return 0;
}

static int release_nothing(lua_State *L) {
  (void)L;
  return 0;
}

/* Pushes an empty layout. Its arrays follow it in the same userdata, which Lua never moves. */
static snug_layout *new_layout(lua_State *L, size_t placements, size_t bins) {
  static const luaL_Reg methods[] = {{"size", layout_size},
                                     {"get", layout_get},
                                     {"bins", layout_bins},
                                     {"open_size", layout_open_size},
                                     {"set_open_size", layout_set_open_size},
                                     {NULL, NULL}};
  size_t bytes = sizeof(snug_layout) + placements * sizeof(snug_placement) + bins * sizeof(int32_t);
  snug_layout *layout = snug_new_object(L, LAYOUT_TYPE, bytes, release_nothing, methods);
  layout->placements = (snug_placement *)(layout + 1);
  layout->bins = (int32_t *)(layout->placements + placements);
  layout->size = (snug_vec){NAN, NAN};
  return layout;
}

void snug_push_layout(lua_State *L, snug_layout layout) {
  snug_layout_copy(new_layout(L, layout.count, layout.bin_count), &layout);
}

const snug_layout *snug_check_layout(lua_State *L, int index, const snug_instance *instance) {
  const snug_layout *layout = luaL_checkudata(L, index, LAYOUT_TYPE);
  for (size_t i = 0; i < layout->count; i++) {
    int32_t item = layout->placements[i].item;
    luaL_argcheck(L, item >= 0 && item < instance->item_count, index, "no such item");
  }
  return layout;
}

/* layout(placements, containers) -> a layout with no open size. `containers`, which may be absent,
 * has the container of each bin. */
int snug_lua_layout(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  size_t count = (size_t)luaL_len(L, 1);
  size_t bin_count = lua_isnoneornil(L, 2) ? 0 : (size_t)luaL_len(L, 2);
  snug_layout *layout = new_layout(L, count, bin_count);
  layout->count = count;
  layout->bin_count = bin_count;
  for (size_t i = 0; i < bin_count; i++) {
    layout->bins[i] = (int32_t)snug_number_at(L, 2, (lua_Integer)i + 1, 1) - 1;
  }
  for (size_t i = 0; i < count; i++) {
    snug_placement *placement = &layout->placements[i];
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
