/* The methods for circles on a grid. */
#include "binding/mip.h"
#include "binding/module.h"
#include "grid/methods.h"

typedef struct valuer {
  snug_call *call;
  int slot;
} valuer;

/* The function has been made to return a finite number. */
static double ask_value(void *context, int32_t item, snug_vec centre) {
  const valuer *self = context;
  lua_State *L = self->call->L;
  lua_pushvalue(L, self->slot);
  lua_pushinteger(L, item + 1);
  snug_push_number(L, centre.x);
  snug_push_number(L, centre.y);
  if (!snug_call_lua(self->call, 3, 1)) {
    return 0;
  }
  double value = lua_tonumber(L, -1);
  lua_pop(L, 1);
  return value;
}

static snug_lattice_options read_options(snug_call *call, valuer *values) {
  lua_State *L = call->L;
  snug_lattice_options options = {.context = values};
  options.columns = (int)snug_number_field(L, SNUG_OPTIONS_ARG, "columns", 0);
  options.rows = (int)snug_number_field(L, SNUG_OPTIONS_ARG, "rows", 0);
  options.value = lua_getfield(L, SNUG_OPTIONS_ARG, "value") == LUA_TFUNCTION ? ask_value : NULL;
  *values = (valuer){call, lua_gettop(L)};
  return options;
}

int snug_lua_grid(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  valuer values;
  snug_lattice_options options = read_options(call, &values);
  bool done = (call->instance->goal == SNUG_BINS ? snug_grid_bins : snug_grid_fill)(
      &call->run, call->instance, options, &call->outcome);
  return snug_call_finish(call, done);
}

int snug_lua_grid_mip(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  valuer values;
  snug_lattice_options options = read_options(call, &values);
  snug_mip_request request = snug_call_mip_request(call);
  snug_circle_rows rows = {.pairs = snug_boolean_field(L, SNUG_OPTIONS_ARG, "pairs")};
  rows.points = snug_boolean_field(L, SNUG_OPTIONS_ARG, "points");
  rows.centres = snug_boolean_field(L, SNUG_OPTIONS_ARG, "centres");
  rows.relaxed = snug_boolean_field(L, SNUG_OPTIONS_ARG, "relaxed");
  return snug_call_finish(
      call, snug_grid_mip(&call->run, call->instance, options, rows, &request, &call->outcome));
}
