/* The C half of `snug.packer`. The userdata owns the packer's memory. Keys count from 0. */
#include "packer/packer.h"
#include "binding/instance.h"
#include "binding/module.h"

#define PACKER_TYPE "snug.packer"

static int release_packer(lua_State *L) {
  snug_arena_release(&((snug_packer *)luaL_checkudata(L, 1, PACKER_TYPE))->arena);
  return 0;
}

/* An open packer always holds some memory. */
static snug_packer *check_open(lua_State *L) {
  snug_packer *packer = luaL_checkudata(L, 1, PACKER_TYPE);
  if (!packer->arena.newest) {
    lua_pushliteral(L, "packer: is closed");
    lua_error(L);
  }
  return packer;
}

/* Pushes x, y and the angle. */
static void push_place(lua_State *L, const snug_packer *packer, const snug_packer_record *record) {
  snug_push_number(L, snug_units_length(packer->units, record->box.left));
  snug_push_number(L, snug_units_length(packer->units, record->box.bottom));
  snug_push_number(L, record->angle);
}

/* packer:key_count() -> how many keys have ever been used */
static int packer_key_count(lua_State *L) {
  lua_pushinteger(L, check_open(L)->key_count);
  return 1;
}

/* packer:get(key) -> x, y, angle, and the item's own width and height; or nothing */
static int packer_get(lua_State *L) {
  const snug_packer *packer = check_open(L);
  const snug_packer_record *record = snug_packer_record_of(packer, luaL_checkinteger(L, 2));
  if (!record) {
    return 0;
  }
  push_place(L, packer, record);
  snug_push_number(L, record->size.x);
  snug_push_number(L, record->size.y);
  return 5;
}

/* packer:add(width, height, flat angle or nil, turned angle or nil) -> x, y, angle, key; or
 * nothing. The key is one that was freed, or else the least that has never been used. */
static int packer_add(lua_State *L) {
  snug_packer *packer = check_open(L);
  snug_packer_item item = {.size = {luaL_checknumber(L, 2), luaL_checknumber(L, 3)},
                           .angles = {luaL_optnumber(L, 4, NAN), luaL_optnumber(L, 5, NAN)}};
  int32_t key = packer->next_key;
  bool placed = false;
  luaL_argcheck(L, key < SNUG_MOST_COPIES, 1, "it has no key left");
  snug_check_memory(L, snug_packer_add(packer, item, &placed));
  if (!placed) {
    return 0;
  }
  push_place(L, packer, snug_packer_record_of(packer, key));
  lua_pushinteger(L, key);
  return 4;
}

/* packer:remove(key) */
static int packer_remove(lua_State *L) {
  snug_packer *packer = check_open(L);
  lua_Integer key = luaL_checkinteger(L, 2);
  luaL_argcheck(L, snug_packer_record_of(packer, key), 2, "the key is not in use");
  snug_check_memory(L, snug_packer_remove(packer, (int32_t)key));
  return 0;
}

/* packer:grow(width, height) */
static int packer_grow(lua_State *L) {
  snug_packer_grow(check_open(L), (snug_vec){luaL_checknumber(L, 2), luaL_checknumber(L, 3)});
  return 0;
}

/* packer(instance, align or nil) -> the packer, and whether `align` is a whole number of units */
int snug_lua_packer(lua_State *L) {
  static const luaL_Reg methods[] = {{"key_count", packer_key_count},
                                     {"get", packer_get},
                                     {"add", packer_add},
                                     {"remove", packer_remove},
                                     {"grow", packer_grow},
                                     {"close", release_packer},
                                     {NULL, NULL}};
  const snug_instance *instance = snug_check_instance(L, 1);
  double align = luaL_optnumber(L, 2, 0);
  snug_packer *packer = snug_new_object(L, PACKER_TYPE, sizeof *packer, release_packer, methods);
  if (!snug_packer_init(packer, snug_allocator_of(L), instance, align)) {
    snug_arena_release(&packer->arena);
    snug_check_memory(L, false);
  }
  lua_pushboolean(L, snug_packer_is_exact(packer, align));
  return 2;
}
