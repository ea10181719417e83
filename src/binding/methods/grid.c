/* The methods for circles on a grid. */
#include "binding/methods/mip.h"
#include "binding/module.h"
#include "grid/methods.h"

/* The user's `value` function, which lies at `slot` on the call's stack. */
typedef struct value_function {
  snug_call *call;
  int slot;

  /* The arguments and the result of the call in hand. */
  int32_t item;
  snug_vec centre;
  double value;
} value_function;

typedef struct model_options {
  snug_grid_options grid;
  snug_grid_rows rows;
  snug_mip_request request;
} model_options;

/* The function has been made to return a finite number. */
static void call_value(void *context) {
  value_function *self = context;
  lua_State *L = self->call->L;
  lua_pushvalue(L, self->slot);
  lua_pushinteger(L, self->item + 1);
  snug_push_number(L, self->centre.x);
  snug_push_number(L, self->centre.y);
  if (snug_call_lua(self->call, 3, 1)) {
    self->value = lua_tonumber(L, -1);
    lua_pop(L, 1);
  }
}

static double ask_value(void *context, int32_t item, snug_vec centre) {
  value_function *self = context;
  *self = (value_function){self->call, self->slot, item, centre, 0};
  snug_call_on_host(self->call, call_value, self);
  return self->value;
}

static snug_grid_options read_options(snug_call *call) {
  lua_State *L = call->L;
  value_function *values = snug_alloc(L, &call->run.arena, 1, sizeof *values);
  snug_grid_options options = {.context = values};
  options.columns = (int)snug_number_field(L, SNUG_OPTIONS_ARG, "columns", 0);
  options.rows = (int)snug_number_field(L, SNUG_OPTIONS_ARG, "rows", 0);
  options.value = lua_getfield(L, SNUG_OPTIONS_ARG, "value") == LUA_TFUNCTION ? ask_value : NULL;
  call->calls_lua_often = options.value != NULL;
  *values = (value_function){call, .slot = lua_gettop(L)};
  return options;
}

static bool solve_grid(snug_run *run, const snug_instance *instance, const void *options,
                       snug_outcome *outcome) {
  const snug_grid_options *given = options;
  return instance->goal == SNUG_BINS ? snug_grid_bins(run, instance, *given, outcome)
                                     : snug_grid_fill(run, instance, *given, outcome);
}

int snug_lua_grid(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  snug_grid_options options = read_options(call);
  return snug_call_solve(call, solve_grid, &options, sizeof options);
}

static bool solve_model(snug_run *run, const snug_instance *instance, const void *options,
                        snug_outcome *outcome) {
  const model_options *given = options;
  return snug_grid_mip(run, instance, given->grid, given->rows, &given->request, outcome);
}

int snug_lua_grid_mip(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  model_options options = {.grid = read_options(call)};
  options.request = snug_call_mip_request(call);
  options.rows.pairs = snug_boolean_field(L, SNUG_OPTIONS_ARG, "pairs");
  options.rows.points = snug_boolean_field(L, SNUG_OPTIONS_ARG, "points");
  options.rows.centres = snug_boolean_field(L, SNUG_OPTIONS_ARG, "centres");
  options.rows.relaxed = snug_boolean_field(L, SNUG_OPTIONS_ARG, "relaxed");
  return snug_call_solve(call, solve_model, &options, sizeof options);
}
