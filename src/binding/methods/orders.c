/* The search for large orders, joined to the solvers that fill its sheets. */
#include "binding/call.h"
#include "binding/layout.h"
#include "binding/module.h"
#include "lattice/method.h"
#include "nest/method.h"
#include "orders/any_shape.h"
#include "orders/method.h"
#include "raster/methods.h"
#include "rect/bounds/bin_bounds.h"
#include "rect/knapsack/filler.h"
#include "rect/sheets/filler.h"
#include "search/bounds.h"
#include "search/repeats.h"

/* These are for shapes other than rectangles. */
typedef struct orders_options {
  double bound;      /* one that an earlier solver has proved, or 0 */
  double sheet_work; /* for one sheet; 0 for rectangles */
  const snug_layout *start;
} orders_options;

static bool solve_rectangles(snug_run *run, const snug_instance *instance, const void *options,
                             snug_outcome *outcome) {
  snug_rect_instance rects;
  snug_filler filler;
  snug_bin_bounds bounds;
  (void)options;
  if (!snug_rect_instance_build(&run->arena, instance, &rects)) {
    return false;
  }
  if (instance->guillotine.required && !snug_can_fill_with_cuts(&rects)) {
    outcome->refusal = "cannot repeat these sheets with guillotine cuts";
    return true;
  }
  return !snug_orders_takes(instance, rects.kind_count, outcome) ||
         (snug_list_misfits(&run->arena, instance, outcome) &&
          snug_bound_bins(&run->arena, &rects, &bounds, outcome) &&
          snug_rect_filler(&run->arena, &rects, &filler) &&
          snug_orders_solve(run, instance, &filler, NULL, outcome));
}

static bool fill_with_lattices(snug_run *run, const snug_instance *instance,
                               const snug_layout *start, snug_outcome *outcome) {
  (void)start;
  return snug_lattice_solve(run, instance, outcome);
}

static bool fill_on_raster(snug_run *run, const snug_instance *instance, const snug_layout *start,
                           snug_outcome *outcome) {
  (void)start;
  return snug_first_layout_solve(run, instance, 0, outcome);
}

static bool fill_by_nest(snug_run *run, const snug_instance *instance, const snug_layout *start,
                         snug_outcome *outcome) {
  return snug_nest_solve(run, instance, (snug_nest_options){.start = start}, outcome);
}

/* The solvers that fill a sheet with any shapes, in the order in which they run. */
static const snug_fill_stage FILL_STAGES[] = {
    {fill_with_lattices, .share = 0.3},
    {fill_on_raster, .share = 0.3},
    {fill_by_nest, .share = 1},
    {NULL, 0},
};

static bool set_bound(snug_run *run, const snug_instance *instance, const orders_options *given,
                      snug_outcome *outcome) {
  bool done = snug_bound_by_area(&run->arena, instance, outcome);
  outcome->bound = given->bound > outcome->bound ? given->bound : outcome->bound;
  return done;
}

static bool solve_shapes(snug_run *run, const snug_instance *instance, const void *options,
                         snug_outcome *outcome) {
  const orders_options *given = options;
  snug_filler filler;
  return !snug_orders_takes(instance, instance->item_count, outcome) ||
         (set_bound(run, instance, given, outcome) &&
          snug_any_shape_filler(&run->arena, instance, outcome, FILL_STAGES, given->sheet_work,
                                &filler) &&
          snug_orders_solve(run, instance, &filler, given->start, outcome));
}

int snug_lua_orders(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  orders_options options = {.bound = snug_number_field(L, SNUG_OPTIONS_ARG, "bound", 0)};
  options.sheet_work = snug_number_field(L, SNUG_OPTIONS_ARG, "sheet_work", 0);
  options.start = snug_call_start(call);
  return snug_call_solve(call, options.sheet_work > 0 ? solve_shapes : solve_rectangles, &options,
                         sizeof options);
}

/* patterns(layout, each bin's container) -> for each bin, the first bin that is the same sheet */
int snug_lua_patterns(lua_State *L) {
  snug_layout layout = *snug_check_layout(L, 1, NULL);
  layout.bin_count = (size_t)luaL_len(L, 2);
  for (size_t i = 0; i < layout.count; i++) {
    int32_t bin = layout.placements[i].bin;
    luaL_argcheck(L, bin >= 0 && (size_t)bin < layout.bin_count, 1, "no such bin");
  }
  snug_arena *scratch = snug_push_scratch(L);
  layout.bins = snug_alloc(L, scratch, layout.bin_count, sizeof *layout.bins);
  for (size_t bin = 0; bin < layout.bin_count; bin++) {
    layout.bins[bin] = (int32_t)snug_number_at(L, 2, (lua_Integer)bin + 1, 0);
  }
  uint32_t *firsts = snug_alloc(L, scratch, layout.bin_count, sizeof *firsts);
  snug_check_memory(L, snug_find_repeats(scratch, &layout, firsts));
  lua_newtable(L);
  for (size_t bin = 0; bin < layout.bin_count; bin++) {
    lua_pushinteger(L, firsts[bin] + 1);
    lua_rawseti(L, -2, (lua_Integer)bin + 1);
  }
  return 1;
}
