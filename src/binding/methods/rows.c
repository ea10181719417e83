/* The steps that only the goal "circle" has. */
#include "binding/call.h"
#include "binding/instance.h"
#include "binding/layout.h"
#include "binding/module.h"
#include "geom/disc.h"
#include "rows/method.h"

static bool solve(snug_run *run, const snug_instance *instance, const void *options,
                  snug_outcome *outcome) {
  (void)options;
  return snug_rows_solve(run, instance, outcome);
}

int snug_lua_rows(lua_State *L) {
  const char no_options = 0;
  return snug_call_solve(snug_call_begin(L), solve, &no_options, sizeof no_options);
}

/* least_radius(instance, layout) -> that of the least disc round the placements where they lie */
int snug_lua_least_radius(lua_State *L) {
  const snug_instance *instance = snug_check_instance(L, 1);
  snug_push_number(L, snug_least_radius(instance, *snug_check_layout(L, 2, instance)));
  return 1;
}

/* fit_disc(instance, layout, factor) -> the layout, moved to the middle of a disc that is so many
 * times as wide as it needs */
int snug_lua_fit_disc(lua_State *L) {
  const snug_instance *instance = snug_check_instance(L, 1);
  double factor = luaL_checknumber(L, 3);
  snug_push_layout(L, *snug_check_layout(L, 2, instance));
  snug_layout *layout = lua_touserdata(L, -1);
  snug_fit_disc(instance, layout);
  snug_resize_disc(layout, factor * layout->size.x / 2);
  return 1;
}
