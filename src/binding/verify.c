/* The verifier and the measurements, for Lua. Placements, items and bins count from 1 there. */
#include "binding/verify.h"

#include "binding/instance.h"
#include "binding/layout.h"
#include "binding/module.h"
#include "geom/measure.h"
#include "geom/nesting.h"
#include "search/bounds.h"

static void read_bins(lua_State *L, int list, snug_arena *arena, snug_claim *claim) {
  claim->bin_count = (int32_t)luaL_len(L, list);
  snug_bin *bins = snug_alloc(L, arena, (size_t)claim->bin_count, sizeof *bins);
  for (int32_t i = 0; i < claim->bin_count; i++) {
    lua_geti(L, list, i + 1);
    bins[i].container = (int)snug_number_field(L, -1, "container", 1) - 1;
    bins[i].size.x = snug_number_field(L, -1, "width", 0);
    bins[i].size.y = snug_number_field(L, -1, "height", 0);
    lua_pop(L, 1);
    luaL_argcheck(L, bins[i].container >= 0 && bins[i].container < claim->instance->container_count,
                  list, "no such container");
  }
  for (size_t i = 0; i < claim->layout.count; i++) {
    int32_t bin = claim->layout.placements[i].bin;
    luaL_argcheck(L, bin >= 0 && bin < claim->bin_count, list, "no such bin");
  }
  claim->bins = bins;
}

snug_claim snug_check_claim(lua_State *L, snug_arena *arena) {
  snug_claim claim = {.instance = snug_check_instance(L, 1), .tolerance = luaL_optnumber(L, 4, 0)};
  claim.layout = *snug_check_layout(L, 2, claim.instance);
  read_bins(L, 3, arena, &claim);
  return claim;
}

/* verify(instance, layout, bins, tolerance) -> nothing, or {rule, placement, other, distance} */
int snug_lua_verify(lua_State *L) {
  /* lua/snug/result/verify.lua has a message for each of these names. */
  static const char *const rules[] = {
      [SNUG_BAD_ANGLE] = "angle",        [SNUG_NOT_ALIGNED] = "align",
      [SNUG_NEAR_WALL] = "wall",         [SNUG_NEAR_ITEM] = "item",
      [SNUG_NEAR_OBSTACLE] = "obstacle", [SNUG_NOT_GUILLOTINE] = "guillotine",
      [SNUG_TOO_MANY_STAGES] = "stages"};
  _Static_assert(sizeof rules / sizeof *rules == SNUG_VIOLATION_KINDS, "each kind needs a name");
  lua_settop(L, 4);
  snug_arena *scratch = snug_push_scratch(L);
  snug_claim claim = snug_check_claim(L, scratch);
  snug_violation violation;
  snug_check_memory(L, snug_verify(scratch->allocator, &claim, &violation));
  if (violation.kind == SNUG_VALID) {
    return 0;
  }
  lua_createtable(L, 0, 4);
  snug_set_text(L, "rule", rules[violation.kind]);
  snug_set_number(L, "placement", violation.placement + 1);
  snug_set_number(L, "other", violation.other + 1);
  snug_set_number(L, "distance", violation.distance);
  return 1;
}

/* area_bound(instance) -> the bound that follows from areas alone */
int snug_lua_area_bound(lua_State *L) {
  const snug_instance *instance = snug_check_instance(L, 1);
  snug_outcome outcome = {.bound = NAN};
  snug_check_memory(L, snug_bound_by_area(snug_push_scratch(L), instance, &outcome));
  snug_push_number(L, outcome.bound);
  return 1;
}

/* totals(instance, layout) -> {area, value, right, top} */
int snug_lua_totals(lua_State *L) {
  const snug_instance *instance = snug_check_instance(L, 1);
  snug_totals totals = snug_layout_totals(instance, *snug_check_layout(L, 2, instance));
  lua_createtable(L, 0, 4);
  snug_set_number(L, "area", totals.area);
  snug_set_number(L, "value", totals.value);
  snug_set_number(L, "right", snug_max(totals.box.max.x, 0));
  snug_set_number(L, "top", snug_max(totals.box.max.y, 0));
  return 1;
}

/* clearance(instance, layout) -> number */
int snug_lua_clearance(lua_State *L) {
  const snug_instance *instance = snug_check_instance(L, 1);
  snug_layout layout = *snug_check_layout(L, 2, instance);
  double clearance;
  snug_check_memory(L, snug_layout_clearance(snug_allocator_of(L), instance, layout, &clearance));
  snug_push_number(L, clearance);
  return 1;
}

/* How often the layout in argument 2 places each item. */
static const int32_t *count_placed(lua_State *L, const snug_instance *instance) {
  snug_layout layout = *snug_check_layout(L, 2, instance);
  int32_t *placed =
      snug_alloc(L, snug_push_scratch(L), (size_t)instance->item_count, sizeof *placed);
  for (size_t i = 0; i < layout.count; i++) {
    placed[layout.placements[i].item]++;
  }
  return placed;
}

/* count_copies(instance, layout, misfits) -> missing, unplaced, surplus
 * `missing` is the copies that the goal requires and the layout leaves out, not counting the items
 * in the set `misfits`. `unplaced` is all that it leaves out of finite counts, and `surplus` is
 * those that it places beyond a count. */
int snug_lua_count_copies(lua_State *L) {
  const snug_instance *instance = snug_check_instance(L, 1);
  luaL_checktype(L, 3, LUA_TTABLE);
  const int32_t *placed = count_placed(L, instance);
  lua_Integer missing = 0, unplaced = 0, surplus = 0;
  for (int32_t i = 0; i < instance->item_count; i++) {
    const snug_item *item = &instance->items[i];
    int32_t required = instance->goal == SNUG_FILL ? item->min_count : item->count;
    if (placed[i] < required) {
      bool is_misfit = lua_rawgeti(L, 3, i + 1) != LUA_TNIL;
      lua_pop(L, 1);
      missing += is_misfit ? 0 : required - placed[i];
    }
    if (placed[i] > item->count) {
      surplus += placed[i] - item->count;
    } else if (item->count != SNUG_ANY_COUNT) {
      unplaced += item->count - placed[i];
    }
  }
  lua_pushinteger(L, missing);
  lua_pushinteger(L, unplaced);
  lua_pushinteger(L, surplus);
  return 3;
}

/* miscounts(instance, layout) -> the rising list of items not placed exactly `count` times, and a
 * list of how often each of them is */
int snug_lua_miscounts(lua_State *L) {
  const snug_instance *instance = snug_check_instance(L, 1);
  const int32_t *placed = count_placed(L, instance);
  lua_newtable(L);
  lua_newtable(L);
  lua_Integer listed = 0;
  for (int32_t i = 0; i < instance->item_count; i++) {
    if (placed[i] != instance->items[i].count) {
      listed++;
      lua_pushinteger(L, i + 1);
      lua_rawseti(L, -3, listed);
      lua_pushinteger(L, placed[i]);
      lua_rawseti(L, -2, listed);
    }
  }
  return 2;
}

/* holders(instance, layout) -> a map from each nested placement to the one that holds it */
int snug_lua_holders(lua_State *L) {
  const snug_instance *instance = snug_check_instance(L, 1);
  snug_layout layout = *snug_check_layout(L, 2, instance);
  const int32_t *holders = snug_find_holders(snug_push_scratch(L), instance, layout);
  snug_check_memory(L, holders != NULL);
  lua_newtable(L);
  for (size_t i = 0; holders && i < layout.count; i++) {
    if (holders[i]) {
      lua_pushinteger(L, holders[i]);
      lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
  }
  return 1;
}
