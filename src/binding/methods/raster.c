/* The raster methods, and bitmaps as rows of "#" and "." for Lua. */
#include "binding/instance.h"
#include "binding/methods/ga.h"
#include "binding/methods/metric.h"
#include "binding/module.h"
#include "binding/shapes.h"
#include "raster/methods.h"

static snug_raster_grid read_grid(lua_State *L, int table) {
  static const char *const models[] = {"exact", "cells", NULL};
  return (snug_raster_grid){snug_number_field(L, table, "resolution", 1),
                            snug_choice_field(L, table, "model", models) == 1};
}

static snug_paper_options read_options(snug_call *call) {
  lua_State *L = call->L;
  snug_paper_options options = {.grid = read_grid(L, SNUG_OPTIONS_ARG)};
  options.ring = snug_boolean_field(L, SNUG_OPTIONS_ARG, "ring");
  options.containment = snug_boolean_field(L, SNUG_OPTIONS_ARG, "containment");
  options.no_overlap = snug_boolean_field(L, SNUG_OPTIONS_ARG, "overlap");
  options.scan = snug_boolean_field(L, SNUG_OPTIONS_ARG, "scan");
  options.restarts = (int)snug_number_field(L, SNUG_OPTIONS_ARG, "restarts", 0);
  options.metric = snug_call_metric(call);
  options.ga = snug_call_ga_settings(call);
  return options;
}

static bool solve_ordered(snug_run *run, const snug_instance *instance, const void *options,
                          snug_outcome *outcome) {
  return snug_ordered_solve_any_goal(run, instance, options, outcome);
}

int snug_lua_ordered(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  snug_paper_options options = read_options(call);
  options.order = snug_call_order(call);
  return snug_call_solve(call, solve_ordered, &options, sizeof options);
}

static bool solve_concurrent(snug_run *run, const snug_instance *instance, const void *options,
                             snug_outcome *outcome) {
  return snug_concurrent_solve(run, instance, options, outcome);
}

int snug_lua_concurrent(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  snug_paper_options options = read_options(call);
  return snug_call_solve(call, solve_concurrent, &options, sizeof options);
}

static bool solve_repair(snug_run *run, const snug_instance *instance, const void *options,
                         snug_outcome *outcome) {
  return snug_repair_solve(run, instance, *(const double *)options, outcome);
}

int snug_lua_repair(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  double resolution = snug_number_field(L, SNUG_OPTIONS_ARG, "resolution", 1);
  return snug_call_solve(call, solve_repair, &resolution, sizeof resolution);
}

static bool solve_first_layout(snug_run *run, const snug_instance *instance, const void *options,
                               snug_outcome *outcome) {
  return snug_first_layout_solve(run, instance, *(const double *)options, outcome);
}

int snug_lua_first_layout(lua_State *L) {
  snug_call *call = snug_call_begin(L);
  double resolution = snug_number_field(L, SNUG_OPTIONS_ARG, "resolution", 0);
  return snug_call_solve(call, solve_first_layout, &resolution, sizeof resolution);
}

/* grid_resolution(instance) -> resolution, whether a finer one would gain nothing */
int snug_lua_grid_resolution(lua_State *L) {
  bool lossless;
  snug_push_number(L, snug_raster_resolution(snug_check_instance(L, 1), &lossless));
  lua_pushboolean(L, lossless);
  return 2;
}

/* ordered_resolution(instance, whether the metric is a function) -> resolution */
int snug_lua_ordered_resolution(lua_State *L) {
  snug_push_number(L, snug_ordered_resolution(snug_check_instance(L, 1), lua_toboolean(L, 2)));
  return 1;
}

/* Sets a field to the bitmap's rows, top row first. */
static void set_rows(lua_State *L, const char *key, const snug_bitmap *bitmap) {
  lua_createtable(L, bitmap->height, 0);
  for (int y = 0; y < bitmap->height; y++) {
    luaL_Buffer buffer;
    char *cells = luaL_buffinitsize(L, &buffer, (size_t)bitmap->width);
    for (int x = 0; x < bitmap->width; x++) {
      cells[x] = snug_bitmap_get(bitmap, x, y) ? '#' : '.';
    }
    luaL_pushresultsize(&buffer, (size_t)bitmap->width);
    lua_rawseti(L, -2, bitmap->height - y);
  }
  lua_setfield(L, -2, key);
}

/* sprite(shape, angle, {resolution, model, gap}) -> {body, halo, reach, x, y}; x and y are the
 * anchor. The caller has checked that the size is modest. */
int snug_lua_sprite(lua_State *L) {
  double angle = luaL_checknumber(L, 2), gap = snug_number_field(L, 3, "gap", 0);
  snug_raster_grid grid = read_grid(L, 3);
  snug_arena *scratch = snug_push_scratch(L);
  snug_shape shape = snug_read_shape(L, 1, scratch);
  snug_bitmaps bitmaps;
  snug_check_memory(L, snug_rasterize(scratch, &shape, angle, grid, gap, &bitmaps));
  lua_newtable(L);
  set_rows(L, "body", &bitmaps.body);
  set_rows(L, "halo", &bitmaps.halo);
  snug_set_number(L, "reach", bitmaps.halo_width);
  snug_set_number(L, "x", bitmaps.anchor.x);
  snug_set_number(L, "y", bitmaps.anchor.y);
  return 1;
}

/* walls(instance, {resolution, model}) -> {rows, x, y, gap}; x and y are the grid's origin */
int snug_lua_walls(lua_State *L) {
  const snug_instance *instance = snug_check_instance(L, 1);
  snug_raster_grid grid = read_grid(L, 2);
  snug_bitmap walls;
  snug_check_memory(L, snug_raster_walls(snug_push_scratch(L), instance, grid, &walls));
  lua_newtable(L);
  set_rows(L, "rows", &walls);
  snug_set_number(L, "x", snug_raster_origin(instance).x);
  snug_set_number(L, "y", snug_raster_origin(instance).y);
  snug_set_number(L, "gap", snug_raster_gap(instance));
  return 1;
}
