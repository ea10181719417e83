#include "binding/shapes.h"

#include "binding/module.h"

#include <string.h>

/* Pushes a ring and returns its length. Ring 0 is the outline, and the others are the holes. */
static int push_ring(lua_State *L, int table, int ring) {
  lua_getfield(L, table, ring == 0 ? "points" : "holes");
  if (ring > 0) {
    lua_geti(L, -1, ring);
    lua_remove(L, -2);
  }
  return (int)luaL_len(L, -1);
}

snug_polygon snug_read_polygon(lua_State *L, int table, snug_arena *arena) {
  bool has_holes = lua_getfield(L, table, "holes") != LUA_TNIL;
  int ring_count = has_holes ? 1 + (int)luaL_len(L, -1) : 1;
  lua_pop(L, 1);
  int *starts = snug_alloc(L, arena, (size_t)ring_count + 1, sizeof *starts);
  for (int ring = 0; ring < ring_count; ring++) {
    starts[ring + 1] = starts[ring] + push_ring(L, table, ring);
    lua_pop(L, 1);
  }
  snug_vec *points = snug_alloc(L, arena, (size_t)starts[ring_count], sizeof *points);
  for (int ring = 0; ring < ring_count; ring++) {
    push_ring(L, table, ring);
    for (int i = starts[ring]; i < starts[ring + 1]; i++) {
      lua_geti(L, -1, i - starts[ring] + 1);
      points[i] = (snug_vec){snug_number_at(L, -1, 1, 0), snug_number_at(L, -1, 2, 0)};
      lua_pop(L, 1);
    }
    lua_pop(L, 1);
  }
  return (snug_polygon){points, starts, ring_count};
}

static const snug_region *read_mask(lua_State *L, int table, snug_arena *arena) {
  lua_getfield(L, table, "rows");
  size_t rows = (size_t)luaL_len(L, -1), columns = 0;
  char *cells = NULL;
  for (size_t row = 0; row < rows; row++) {
    lua_geti(L, -1, (lua_Integer)row + 1);
    size_t length;
    const char *line = luaL_checklstring(L, -1, &length);
    if (!cells) {
      columns = length;
      cells = snug_alloc(L, arena, rows * columns, 1);
    }
    memcpy(cells + row * columns, line, length < columns ? length : columns);
    lua_pop(L, 1);
  }
  lua_pop(L, 1);
  return snug_region_of_mask(arena, cells, (int)rows, (int)columns);
}

static snug_vec read_pair(lua_State *L, int table, const char *x, const char *y) {
  return (snug_vec){snug_number_field(L, table, x, 0), snug_number_field(L, table, y, 0)};
}

snug_shape snug_read_shape(lua_State *L, int table, snug_arena *arena) {
  static const char *const names[] = {"rect", "circle", "ellipse", "polygon", "mask", NULL};
  table = lua_absindex(L, table);
  snug_shape shape = {.kind = (snug_shape_kind)snug_choice_field(L, table, "shape", names)};
  if (shape.kind == SNUG_RECT) {
    shape.size = read_pair(L, table, "width", "height");
  } else if (shape.kind == SNUG_CIRCLE) {
    shape.radius = snug_number_field(L, table, "radius", 0);
    shape.inner_radius = snug_number_field(L, table, "inner_radius", shape.radius);
  } else if (shape.kind == SNUG_ELLIPSE) {
    shape.semi_axes = read_pair(L, table, "a", "b");
  } else {
    if (shape.kind == SNUG_POLYGON) {
      snug_polygon polygon = snug_read_polygon(L, table, arena);
      shape.region = snug_region_of_polygon(arena, &polygon);
    } else {
      shape.region = read_mask(L, table, arena);
    }
    snug_check_memory(L, shape.region != NULL);
  }
  return shape;
}

const snug_angles *snug_read_angles(lua_State *L, int list, snug_arena *arena) {
  int count = (int)luaL_len(L, list);
  snug_angles *angles = snug_alloc(L, arena, 1, sizeof *angles + (size_t)count * sizeof(double));
  angles->count = count;
  angles->any = snug_boolean_field(L, list, "free");
  angles->oblique = angles->any;
  for (int i = 0; i < count; i++) {
    angles->degrees[i] = snug_angle_wrap(snug_number_at(L, list, i + 1, 0));
    angles->oblique = angles->oblique || snug_quarter_turns(angles->degrees[i]) < 0;
  }
  return angles;
}

/* polygon_fault(shape) -> nothing, or fault, ring, other ring, x, y */
int snug_lua_polygon_fault(lua_State *L) {
  static const char *const faults[] = {NULL, "edges meet", "hole outside", "hole in hole"};
  luaL_checktype(L, 1, LUA_TTABLE);
  snug_arena *scratch = snug_push_scratch(L);
  snug_polygon polygon = snug_read_polygon(L, 1, scratch);
  snug_polygon_fault fault;
  snug_check_memory(L, snug_polygon_check(scratch->allocator, &polygon, &fault));
  if (fault.kind == SNUG_POLYGON_SOUND) {
    return 0;
  }
  lua_pushstring(L, faults[fault.kind]);
  lua_pushinteger(L, fault.ring);
  lua_pushinteger(L, fault.other_ring);
  snug_push_number(L, fault.where.x);
  snug_push_number(L, fault.where.y);
  return 5;
}

/* shape_frame(shape, angle) -> {area, min_x, min_y, max_x, max_y} of the shape turned about its
 * own origin */
int snug_lua_shape_frame(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  snug_pose pose = {.turn = snug_turn(luaL_checknumber(L, 2))};
  snug_shape shape = snug_read_shape(L, 1, snug_push_scratch(L));
  snug_box box = snug_shape_box(&shape, pose);
  lua_createtable(L, 0, 5);
  snug_set_number(L, "area", snug_shape_area(&shape));
  snug_set_number(L, "min_x", box.min.x);
  snug_set_number(L, "min_y", box.min.y);
  snug_set_number(L, "max_x", box.max.x);
  snug_set_number(L, "max_y", box.max.y);
  return 1;
}
