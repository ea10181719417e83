#include "binding/outcome.h"

#include "binding/layout.h"

void snug_set_outcome(lua_State *L, const snug_outcome *outcome) {
  if (outcome->found) {
    snug_push_layout(L, outcome->layout);
    lua_setfield(L, -2, "layout");
  }
  snug_set_text(L, "refusal", outcome->refusal);
  snug_set_number(L, "bound", outcome->bound);
  snug_set_number(L, "grid_bound", outcome->grid_bound);
  snug_set_boolean(L, "optimal", outcome->optimal);
  snug_set_boolean(L, "infeasible", outcome->infeasible);
  lua_newtable(L);
  for (size_t i = 0; i < outcome->misfit_count; i++) {
    lua_pushboolean(L, true);
    lua_rawseti(L, -2, outcome->misfits[i] + 1);
  }
  lua_setfield(L, -2, "misfits");
}
