/* The rectangle methods. */
#include "binding/call.h"
#include "binding/module.h"
#include "geom/boxed.h"
#include "rect/beam_method.h"
#include "rect/skyline_method.h"

int snug_lua_skyline(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  snug_skyline_options options = {.order = snug_call_order(call)};
  options.improve = snug_boolean_field(L, SNUG_OPTIONS_ARG, "improve");
  return snug_call_finish(call,
                          snug_skyline_solve(&call->run, call->instance, options, &call->outcome));
}

int snug_lua_beam(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  double proof_share = snug_number_field(L, SNUG_OPTIONS_ARG, "proof_share", 0);
  if (!snug_boolean_field(L, SNUG_OPTIONS_ARG, "by_boxes")) {
    return snug_call_finish(
        call, snug_beam_solve(&call->run, call->instance, proof_share, &call->outcome));
  }
  snug_instance boxed;
  return snug_call_finish(call,
                          snug_box_items(&call->run.arena, call->instance, &boxed) &&
                              snug_beam_solve(&call->run, &boxed, 0, &call->outcome) &&
                              snug_unbox_outcome(&call->run.arena, call->instance, &call->outcome));
}
