/* Copies the model (lua/snug/problem/init.lua) into a snug_instance, which is all that the solvers
 * and the verifier know of a problem. The model is already valid, so nothing is checked here. The
 * instance is a userdata that owns its arena, and never changes once it is made.
 *
 * A field of the problem is read in snug_lua_instance, one of a container in read_container, and
 * one of an item in read_items. */
#include "binding/instance.h"

#include "binding/module.h"
#include "binding/shapes.h"

#define INSTANCE_TYPE "snug.instance"

typedef struct instance_userdata {
  snug_arena arena;
  snug_instance instance;
} instance_userdata;

static int release_instance(lua_State *L) {
  instance_userdata *owner = luaL_checkudata(L, 1, INSTANCE_TYPE);
  owner->instance = (snug_instance){.items = NULL};
  snug_arena_release(&owner->arena);
  return 0;
}

const snug_instance *snug_check_instance(lua_State *L, int index) {
  instance_userdata *owner = luaL_checkudata(L, index, INSTANCE_TYPE);
  luaL_argcheck(L, owner->instance.items, index, "closed instance");
  return &owner->instance;
}

static void read_obstacles(lua_State *L, int table, snug_arena *arena, snug_container *container) {
  if (lua_getfield(L, table, "obstacles") != LUA_TNIL) {
    int count = (int)luaL_len(L, -1);
    snug_obstacle *obstacles = snug_alloc(L, arena, (size_t)count, sizeof *obstacles);
    for (int i = 0; i < count; i++) {
      lua_geti(L, -1, i + 1);
      obstacles[i].shape = snug_read_shape(L, -1, arena);
      obstacles[i].position.x = snug_number_field(L, -1, "x", 0);
      obstacles[i].position.y = snug_number_field(L, -1, "y", 0);
      obstacles[i].angle = snug_number_field(L, -1, "angle", 0);
      lua_pop(L, 1);
    }
    container->obstacles = obstacles;
    container->obstacle_count = count;
  }
  lua_pop(L, 1);
}

static snug_container read_container(lua_State *L, int table, snug_arena *arena) {
  snug_container container = {.radius = snug_number_field(L, table, "radius", 0),
                              .outside = {.kind = SNUG_POLYGON, .region = NULL}};
  if (container.radius > 0) {
    container.box.max = (snug_vec){2 * container.radius, 2 * container.radius};
    container.area = container.box.max.x * container.box.max.y * (SNUG_PI / 4);
  } else if (snug_boolean_field(L, table, "points")) {
    snug_polygon polygon = snug_read_polygon(L, table, arena);
    container.outside.region = snug_region_around_polygon(arena, &polygon);
    snug_check_memory(L, container.outside.region != NULL);
    snug_shape inside = {.kind = SNUG_POLYGON, .region = snug_region_of_polygon(arena, &polygon)};
    snug_check_memory(L, inside.region != NULL);
    container.box = snug_shape_turned_box(&inside, 0);
    container.area = inside.region->area;
  } else {
    container.box.max.x = snug_number_field(L, table, "width", INFINITY);
    container.box.max.y = snug_number_field(L, table, "height", INFINITY);
    container.area = container.box.max.x * container.box.max.y;
  }
  container.limit.x = snug_number_field(L, table, "max_width", container.box.max.x);
  container.limit.y = snug_number_field(L, table, "max_height", container.box.max.y);
  container.power_of_two = snug_boolean_field(L, table, "power_of_two");
  container.count = (int32_t)snug_number_field(L, table, "count", SNUG_ANY_COUNT);
  read_obstacles(L, table, arena, &container);
  return container;
}

static void read_containers(lua_State *L, int model, instance_userdata *owner) {
  lua_getfield(L, model, "containers");
  int count = (int)luaL_len(L, -1);
  snug_container *containers = snug_alloc(L, &owner->arena, (size_t)count, sizeof *containers);
  for (int i = 0; i < count; i++) {
    lua_geti(L, -1, i + 1);
    containers[i] = read_container(L, lua_gettop(L), &owner->arena);
    lua_getfield(L, model, "costs");
    containers[i].cost = snug_number_at(L, -1, i + 1, 1);
    lua_pop(L, 2);
  }
  lua_pop(L, 1);
  owner->instance.containers = containers;
  owner->instance.container_count = count;
}

/* The model has a column for each field of an item. This pushes one and returns its place on the
 * stack, or 0 when it is empty, as most are. */
static int push_column(lua_State *L, int columns, const char *name) {
  lua_getfield(L, columns, name);
  lua_pushnil(L);
  if (!lua_next(L, -2)) {
    return 0;
  }
  lua_pop(L, 2);
  return lua_gettop(L);
}

/* Returns whether the item has a value in the column. If so, the value is now on top of the stack.
 */
static bool push_entry(lua_State *L, int column, int32_t item) {
  return column && lua_rawgeti(L, column, item + 1) != LUA_TNIL;
}

/* Pops a list of angles and returns its C form. Items share such lists, so the table at `known`
 * maps each list to what was made of it. */
static const snug_angles *pop_angles(lua_State *L, int known, snug_arena *arena) {
  lua_pushvalue(L, -1);
  const snug_angles *angles = lua_rawget(L, known) == LUA_TNIL ? NULL : lua_touserdata(L, -1);
  lua_pop(L, 1);
  if (angles) {
    lua_pop(L, 1);
    return angles;
  }
  angles = snug_read_angles(L, -1, arena);
  lua_pushlightuserdata(L, (void *)angles);
  lua_rawset(L, known);
  return angles;
}

static void read_items(lua_State *L, int model, instance_userdata *owner) {
  int32_t count = (int32_t)snug_number_field(L, model, "item_count", 0);
  snug_item *items = snug_alloc(L, &owner->arena, (size_t)count, sizeof *items);
  lua_getfield(L, model, "columns");
  int columns = lua_gettop(L);
  int widths = push_column(L, columns, "width"), heights = push_column(L, columns, "height");
  int outlines = push_column(L, columns, "outline"), angles = push_column(L, columns, "angles");
  int counts = push_column(L, columns, "count"), values = push_column(L, columns, "value");
  int clusters = push_column(L, columns, "cluster_number");
  int min_counts = push_column(L, columns, "min_count");
  lua_newtable(L);
  int known_angles = lua_gettop(L);
  lua_getfield(L, model, "angles");
  const snug_angles *default_angles = pop_angles(L, known_angles, &owner->arena);

  for (int32_t i = 0; i < count; i++) {
    snug_item *item = &items[i];
    if (push_entry(L, outlines, i)) {
      item->shape = snug_read_shape(L, -1, &owner->arena);
    } else if (push_entry(L, widths, i) && push_entry(L, heights, i)) {
      item->shape.size = (snug_vec){lua_tonumber(L, -2), lua_tonumber(L, -1)};
    }
    item->count = 1;
    if (push_entry(L, counts, i)) {
      item->count = lua_isinteger(L, -1) ? (int32_t)lua_tointeger(L, -1) : SNUG_ANY_COUNT;
    }
    item->value = push_entry(L, values, i) ? lua_tonumber(L, -1) : snug_shape_area(&item->shape);
    if (push_entry(L, clusters, i)) {
      item->cluster = (int32_t)lua_tointeger(L, -1) - 1;
    } else if (owner->instance.goal == SNUG_FILL && push_entry(L, min_counts, i)) {
      item->min_count = (int32_t)lua_tointeger(L, -1);
    }
    item->angles =
        push_entry(L, angles, i) ? pop_angles(L, known_angles, &owner->arena) : default_angles;
    lua_settop(L, known_angles);
  }
  lua_settop(L, columns - 1);
  owner->instance.items = items;
  owner->instance.item_count = count;
}

static snug_guillotine read_guillotine(lua_State *L, int model) {
  static const char *const directions[] = {"either", "horizontal", "vertical", NULL};
  snug_guillotine rule = {.required = lua_getfield(L, model, "guillotine") == LUA_TTABLE};
  if (rule.required) {
    int table = lua_gettop(L);
    rule.stages = (int)snug_number_field(L, table, "stages", 0);
    rule.trim = snug_boolean_field(L, table, "trim");
    lua_getfield(L, table, "first_cut");
    rule.first_cut = (snug_first_cut)luaL_checkoption(L, table + 1, "either", directions);
    lua_pop(L, 1);
  }
  lua_pop(L, 1);
  return rule;
}

/* instance(model) -> instance */
int snug_lua_instance(lua_State *L) {
  static const char *const goals[] = {"strip", "square", "area",   "fill",
                                      "bins",  "sparse", "circle", NULL};
  luaL_checktype(L, 1, LUA_TTABLE);
  luaL_checkstack(L, SNUG_STACK_ROOM, NULL);
  instance_userdata *owner =
      snug_new_object(L, INSTANCE_TYPE, sizeof *owner, release_instance, NULL);
  owner->arena = snug_arena_make(snug_allocator_of(L));
  owner->instance.goal = (snug_goal)snug_choice_field(L, 1, "goal", goals);
  owner->instance.gap = snug_number_field(L, 1, "gap", 0);
  owner->instance.margin = snug_number_field(L, 1, "margin", 0);
  owner->instance.align = snug_number_field(L, 1, "align", 0);
  owner->instance.guillotine = read_guillotine(L, 1);
  owner->instance.clusters_only = snug_boolean_field(L, 1, "clusters_only");
  owner->instance.nesting = snug_boolean_field(L, 1, "nesting");
  owner->instance.cluster_count = (int32_t)snug_number_field(L, 1, "cluster_count", 1);
  owner->instance.least_size.x = snug_number_field(L, 1, "least_width", 0);
  owner->instance.least_size.y = snug_number_field(L, 1, "least_height", 0);
  if (lua_getfield(L, 1, "open_bins") != LUA_TNIL) {
    int count = (int)luaL_len(L, -1);
    bool is_remainder = snug_boolean_field(L, 1, "whole");
    owner->instance.open_bins = is_remainder ? count : 0;
    owner->instance.fixed_bins = is_remainder ? 0 : count;
  }
  lua_pop(L, 1);
  read_containers(L, 1, owner);
  read_items(L, 1, owner);
  return 1;
}
