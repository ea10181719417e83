/* Scores of given layouts, outside any search. */
#include "binding/instance.h"
#include "binding/layout.h"
#include "binding/module.h"
#include "binding/objective.h"

/* score(instance, budget, {objective, layout}) -> {cost, violation}, by the terms' definitions */
int snug_lua_score(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  const snug_objective *objective = snug_call_objective(call);
  snug_copies layout = snug_call_numbered(call, SNUG_OPTIONS_ARG, "layout");
  snug_score score = snug_objective_score(objective, &layout);
  snug_call_settle(call, true);
  snug_set_number(L, "cost", score.cost);
  snug_set_number(L, "violation", score.violation);
  return 1;
}

/* numbered_count(instance, item) -> how many of the item's copies have numbers */
int snug_lua_numbered_count(lua_State *L) {
  const snug_instance *instance = snug_check_instance(L, 1);
  lua_Integer item = luaL_checkinteger(L, 2);
  luaL_argcheck(L, item >= 1 && item <= instance->item_count, 2, "no such item");
  lua_pushinteger(L, snug_numbered_count(instance, (int32_t)item - 1));
  return 1;
}

/* centres(instance, layout) -> the centroid of each placement, as {x, y} */
int snug_lua_centres(lua_State *L) {
  const snug_instance *instance = snug_check_instance(L, 1);
  const snug_layout *layout = snug_check_layout(L, 2, instance);
  lua_newtable(L);
  for (size_t i = 0; i < layout->count; i++) {
    const snug_placement *placement = &layout->placements[i];
    snug_copy copy;
    snug_copy_turn(&copy, &instance->items[placement->item].shape, placement->angle);
    lua_newtable(L);
    snug_set_number(L, "x", placement->position.x + copy.to_centre.x);
    snug_set_number(L, "y", placement->position.y + copy.to_centre.y);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  return 1;
}

/* Makes the move on top of the stack, a list of {copy, x, y, angle, bin}, and lists its copies. */
static int32_t make_move(lua_State *L, snug_copies *layout, int32_t *moved) {
  int32_t count = (int32_t)snug_min((double)luaL_len(L, -1), layout->count);
  for (int32_t i = 0; i < count; i++) {
    lua_geti(L, -1, i + 1);
    moved[i] = (int32_t)snug_number_field(L, -1, "copy", 1) - 1;
    int32_t bin = (int32_t)snug_number_field(L, -1, "bin", 0) - 1;
    luaL_argcheck(L, moved[i] >= 0 && moved[i] < layout->count && bin < layout->bin_count,
                  SNUG_OPTIONS_ARG, "no such copy or bin");
    snug_vec position = {snug_number_field(L, -1, "x", 0), snug_number_field(L, -1, "y", 0)};
    snug_copies_place(layout, moved[i], position, snug_number_field(L, -1, "angle", 0), bin);
    lua_pop(L, 1);
  }
  snug_copies_measure(layout);
  return count;
}

/* scorer_probe(instance, budget, {objective, layout, moves}) -> {costs}: a scorer's cost after each
 * move, for specs. A move is accepted unless it has `undo`. */
int snug_lua_scorer_probe(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  const snug_objective *objective = snug_call_objective(call);
  snug_copies layout = snug_call_numbered(call, SNUG_OPTIONS_ARG, "layout");
  snug_copies before = snug_call_numbered(call, SNUG_OPTIONS_ARG, "layout");
  int32_t *moved = snug_alloc(L, &call->run.arena, (size_t)layout.count, sizeof *moved);
  snug_scorer *scorer = snug_scorer_new(&call->run.arena, objective, &layout);
  snug_check_memory(L, scorer != NULL);
  snug_scorer_afresh(scorer, &layout);
  lua_newtable(L);
  int costs = lua_gettop(L);
  lua_getfield(L, SNUG_OPTIONS_ARG, "moves");
  for (lua_Integer i = 1; lua_geti(L, costs + 1, i) != LUA_TNIL; i++) {
    snug_copies_assign(&before, &layout);
    int32_t count = make_move(L, &layout, moved);
    lua_pushnumber(L, snug_scorer_moved(scorer, &layout, moved, count).cost);
    lua_rawseti(L, costs, i);
    if (snug_boolean_field(L, -1, "undo")) {
      snug_scorer_undo(scorer);
      snug_copies_assign(&layout, &before);
    } else {
      snug_scorer_accept(scorer);
    }
    lua_pop(L, 1);
  }
  snug_call_settle(call, true);
  lua_pushvalue(L, costs);
  lua_setfield(L, -2, "costs");
  return 1;
}
