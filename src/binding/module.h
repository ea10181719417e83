/* The functions of `snug.core`, the private module through which Lua reaches C. Each `name` here is
 * defined as snug_lua_name in one binding file. */
#pragma once

#include <lua.h>

/* clang-format off */
#define SNUG_CORE_FUNCTIONS(X) \
  X(clock) X(cores) X(stderr_is_terminal) X(memory_used) X(limit_memory) X(fail_allocation) \
  X(lock) X(spawn) X(send) X(readable) X(reap) \
  X(writable_kind) X(read_link) X(create_file) X(copy_permissions) X(sync) X(c_locale) \
  X(protect) X(interrupt) \
  X(evaluate) X(count_marks) \
  X(polygon_fault) X(shape_frame) X(instance) X(layout) X(join_fixed) X(join_layouts) \
  X(verify) X(area_bound) X(totals) X(clearance) X(count_copies) X(miscounts) X(holders) \
  X(orders) X(patterns) X(skyline) X(beam) X(randomized) X(square_mip) \
  X(guillotine) X(knapsack) \
  X(grid) X(grid_mip) \
  X(smooth) X(smooth_probe) \
  X(decoder) X(decode) X(packer) \
  X(ga) \
  X(list_cuts) X(replay_cuts) \
  X(rows) X(least_radius) X(fit_disc) \
  X(anneal) X(score) X(numbered_count) X(centres) X(scorer_probe) \
  X(sprite) X(walls) X(grid_resolution) X(ordered_resolution) X(ordered) X(concurrent) X(repair) \
  X(first_layout) X(jigsaw) X(lattice) X(nest) X(offcut) X(mend)
/* clang-format on */

#define SNUG_DECLARE(name) int snug_lua_##name(lua_State *L);
SNUG_CORE_FUNCTIONS(SNUG_DECLARE)

__attribute__((visibility("default"))) int luaopen_snug_core(lua_State *L);
