/* The layout view: a userdata through which Lua reads a numbered layout. It copies nothing, and one
 * view serves any number of layouts in turn, so using it makes no garbage. */
#pragma once

#include "binding/values.h"
#include "objective/copies.h"

typedef struct snug_view {
  /* Set it before Lua may look, and to NULL when the layout is gone. Using the view is then an
   * error. */
  const snug_copies *layout;
} snug_view;

/* Pushes a view of nothing. The table at `catalogue` is what `require "snug.objective.catalogue"`
 * makes of the model, and serves `:item` and `:find`. The pointer lasts as long as the Lua value.
 */
snug_view *snug_push_view(lua_State *L, int catalogue);
