/* The layout userdata and its methods, and the functions that join layouts: a remainder's with the
 * fixed copies, and those of several materials. */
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
  for (size_t i = 0; instance && i < layout->count; i++) {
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

/* A field's list of indices, which here count from 0. */
static const int32_t *read_indices(lua_State *L, int table, const char *key, snug_arena *arena) {
  lua_getfield(L, table, key);
  lua_Integer count = luaL_len(L, -1);
  int32_t *indices = snug_alloc(L, arena, (size_t)count, sizeof *indices);
  for (lua_Integer i = 0; i < count; i++) {
    indices[i] = (int32_t)snug_number_at(L, -1, i + 1, 1) - 1;
  }
  lua_pop(L, 1);
  return indices;
}

snug_fixed snug_read_fixed(lua_State *L, int table, snug_arena *arena) {
  lua_getfield(L, table, "layout");
  snug_fixed fixed = {.layout = *(snug_layout *)luaL_checkudata(L, -1, LAYOUT_TYPE)};
  lua_pop(L, 1);
  fixed.items = read_indices(L, table, "items", arena);
  fixed.containers = read_indices(L, table, "containers", arena);
  return fixed;
}

/* join_fixed(remainder, layout) -> the layout of the whole problem, with no open size */
int snug_lua_join_fixed(lua_State *L) {
  const snug_layout *rest = luaL_checkudata(L, 2, LAYOUT_TYPE);
  snug_arena *scratch = snug_push_scratch(L);
  snug_fixed fixed = snug_read_fixed(L, 1, scratch);
  int32_t *numbers = snug_alloc(L, scratch, rest->bin_count, sizeof *numbers);
  size_t bins = fixed.layout.bin_count + rest->bin_count;
  snug_fixed_join(&fixed, rest, numbers, new_layout(L, fixed.layout.count + rest->count, bins));
  return 1;
}

/* The layout of the part on top of the stack. The part keeps it alive. */
static const snug_layout *layout_of_part(lua_State *L) {
  lua_getfield(L, -1, "layout");
  const snug_layout *layout = luaL_checkudata(L, -1, LAYOUT_TYPE);
  lua_pop(L, 1);
  return layout;
}

/* join_layouts(parts, containers) -> one layout with the placements of all. A part has a `layout`,
 * and the new numbers of its `items` and `bins`. `containers` has the container of each new bin. */
int snug_lua_join_layouts(lua_State *L) {
  lua_Integer part_count = luaL_len(L, 1);
  size_t count = 0;
  size_t bin_count = (size_t)luaL_len(L, 2);
  for (lua_Integer part = 1; part <= part_count; part++) {
    lua_geti(L, 1, part);
    count += layout_of_part(L)->count;
    lua_pop(L, 1);
  }
  snug_arena *scratch = snug_push_scratch(L);
  snug_layout *joined = new_layout(L, count, bin_count);
  for (size_t bin = 0; bin < bin_count; bin++) {
    snug_layout_open_bin(joined, (int32_t)snug_number_at(L, 2, (lua_Integer)bin + 1, 1) - 1);
  }
  for (lua_Integer part = 1; part <= part_count; part++) {
    lua_geti(L, 1, part);
    const snug_layout *layout = layout_of_part(L);
    const int32_t *items = read_indices(L, -1, "items", scratch);
    const int32_t *bins = read_indices(L, -1, "bins", scratch);
    for (size_t i = 0; i < layout->count; i++) {
      snug_placement placement = layout->placements[i];
      placement.item = items[placement.item];
      placement.bin = bins[placement.bin];
      joined->placements[joined->count++] = placement;
    }
    lua_pop(L, 1);
  }
  return 1;
}
