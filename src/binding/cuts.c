/* A result's cuts, for Lua: making the list, and replaying one. */
#include "cuts/cuts.h"

#include "binding/module.h"
#include "binding/values.h"
#include "binding/verify.h"
#include "geom/verify_guillotine.h"

/* Two lists on the Lua stack. */
typedef struct saw_lists {
  lua_State *L;
  int cuts, waste;
  lua_Integer cut_count, waste_count;
} saw_lists;

static void append_cut(void *context, snug_cut cut) {
  saw_lists *lists = context;
  lua_State *L = lists->L;
  lua_createtable(L, 0, 6);
  snug_set_number(L, "bin", cut.bin + 1);
  snug_set_number(L, "stage", cut.stage);
  snug_set_number(L, "x1", cut.from.x);
  snug_set_number(L, "y1", cut.from.y);
  snug_set_number(L, "x2", cut.to.x);
  snug_set_number(L, "y2", cut.to.y);
  lua_rawseti(L, lists->cuts, ++lists->cut_count);
}

static void append_waste(void *context, int32_t bin, snug_box box) {
  saw_lists *lists = context;
  lua_State *L = lists->L;
  lua_createtable(L, 0, 5);
  snug_set_number(L, "bin", bin + 1);
  snug_set_number(L, "x", box.min.x);
  snug_set_number(L, "y", box.min.y);
  snug_set_number(L, "width", box.max.x - box.min.x);
  snug_set_number(L, "height", box.max.y - box.min.y);
  lua_rawseti(L, lists->waste, ++lists->waste_count);
}

/* list_cuts(instance, layout, bins) -> the cuts and the pieces of waste, or nothing if the layout
 * cannot be cut */
int snug_lua_list_cuts(lua_State *L) {
  lua_settop(L, 4);
  snug_arena *scratch = snug_push_scratch(L);
  snug_claim claim = snug_check_claim(L, scratch);
  snug_vec *sizes = snug_alloc(L, scratch, (size_t)claim.bin_count, sizeof *sizes);
  for (int32_t i = 0; i < claim.bin_count; i++) {
    sizes[i] = claim.bins[i].size;
  }
  lua_newtable(L);
  lua_newtable(L);
  saw_lists lists = {.L = L, .cuts = lua_gettop(L) - 1, .waste = lua_gettop(L)};
  snug_saw_listener listener = {append_cut, append_waste, &lists};
  bool cuttable = false;
  snug_check_memory(L, snug_list_cuts(scratch, claim.instance, claim.layout, sizes, claim.bin_count,
                                      listener, &cuttable));
  return cuttable ? 2 : 0;
}

/* replay_cuts(instance, layout, bins, tolerance, cuts) -> nothing, or {rule, cut, placement} */
int snug_lua_replay_cuts(lua_State *L) {
  /* lua/snug/result/verify.lua has a message for each of these names. */
  static const char *const rules[] = {
      [SNUG_CUT_SLANTS] = "slants",     [SNUG_CUT_NOT_EDGE_TO_EDGE] = "edges",
      [SNUG_CUT_WRONG_STAGE] = "stage", [SNUG_CUT_PAST_STAGES] = "limit",
      [SNUG_CUT_NO_TRIM] = "trim",      [SNUG_CUT_CROSSES_COPY] = "crosses",
      [SNUG_COPY_NOT_FREED] = "unfreed"};
  const int list = 5;
  luaL_checktype(L, list, LUA_TTABLE);
  snug_arena *scratch = snug_push_scratch(L);
  snug_claim claim = snug_check_claim(L, scratch);
  int32_t count = (int32_t)luaL_len(L, list);
  snug_cut *cuts = snug_alloc(L, scratch, (size_t)count, sizeof *cuts);
  for (int32_t i = 0; i < count; i++) {
    lua_geti(L, list, i + 1);
    cuts[i].bin = (int32_t)snug_number_field(L, -1, "bin", 1) - 1;
    cuts[i].stage = (int)snug_number_field(L, -1, "stage", 1);
    cuts[i].from.x = snug_number_field(L, -1, "x1", 0);
    cuts[i].from.y = snug_number_field(L, -1, "y1", 0);
    cuts[i].to.x = snug_number_field(L, -1, "x2", 0);
    cuts[i].to.y = snug_number_field(L, -1, "y2", 0);
    lua_pop(L, 1);
    luaL_argcheck(L, cuts[i].bin >= 0 && cuts[i].bin < claim.bin_count, list, "no such bin");
  }
  snug_cut_fault fault = {.kind = SNUG_CUTS_VALID};
  snug_check_memory(L, snug_replay_cuts(scratch, &claim, cuts, count, &fault));
  if (fault.kind == SNUG_CUTS_VALID) {
    return 0;
  }
  lua_createtable(L, 0, 3);
  snug_set_text(L, "rule", rules[fault.kind]);
  snug_set_number(L, "cut", fault.cut + 1);
  snug_set_number(L, "placement", fault.placement + 1);
  return 1;
}
