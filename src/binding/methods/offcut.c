/* The step that finishes the last bin. */
#include "binding/call.h"
#include "binding/module.h"
#include "grid/circle_grid.h"
#include "offcut/method.h"

static bool solve(snug_run *run, const snug_instance *instance, const void *options,
                  snug_outcome *outcome) {
  return snug_offcut_solve(run, instance, *(const snug_offcut_options *)options, outcome);
}

/* The nodes that `grid` lays over each container, given the same `columns` and `rows`. */
static const snug_offcut_nodes *read_nodes(snug_call *call) {
  lua_State *L = call->L;
  int count = call->instance->container_count;
  snug_grid_options options = {.columns =
                                   (int)snug_number_field(L, SNUG_OPTIONS_ARG, "columns", 0)};
  options.rows = (int)snug_number_field(L, SNUG_OPTIONS_ARG, "rows", 0);
  snug_offcut_nodes *nodes = snug_alloc(L, &call->run.arena, (size_t)count, sizeof *nodes);
  for (int i = 0; i < count; i++) {
    snug_circle_grid grid = snug_grid_of_nodes(call->instance, i, options);
    nodes[i] = (snug_offcut_nodes){grid.origin, grid.spacing};
  }
  return nodes;
}

int snug_lua_offcut(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  snug_offcut_options options = {.start = snug_call_start(call)};
  luaL_argcheck(L, options.start, SNUG_OPTIONS_ARG, "needs a start");
  options.keeps_repeats = snug_boolean_field(L, SNUG_OPTIONS_ARG, "keeps_repeats");
  if (snug_boolean_field(L, SNUG_OPTIONS_ARG, "on_grid")) {
    options.nodes = read_nodes(call);
  }
  return snug_call_solve(call, solve, &options, sizeof options);
}
