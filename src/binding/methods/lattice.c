#include "binding/call.h"
#include "binding/module.h"
#include "lattice/method.h"

static bool solve(snug_run *run, const snug_instance *instance, const void *options,
                  snug_outcome *outcome) {
  (void)options;
  return snug_lattice_solve(run, instance, outcome);
}

int snug_lua_lattice(lua_State *L) {
  const char no_options = 0;
  return snug_call_solve(snug_call_begin(L), solve, &no_options, sizeof no_options);
}
