#include "binding/instance.h"

#include "binding/module.h"
#include "binding/shapes.h"

#define INSTANCE_TYPE "snug.instance"

typedef struct held_instance {
  snug_arena arena;
  snug_instance instance;
} held_instance;

static int release_instance(lua_State *L) {
  held_instance *held = luaL_checkudata(L, 1, INSTANCE_TYPE);
  held->instance = (snug_instance){.items = NULL};
  snug_arena_release(&held->arena);
  return 0;
}

const snug_instance *snug_check_instance(lua_State *L, int index) {
  held_instance *held = luaL_checkudata(L, index, INSTANCE_TYPE);
  luaL_argcheck(L, held->instance.items, index, "closed instance");
  return &held->instance;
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
  double open = container.radius > 0 ? 2 * container.radius : INFINITY;
  container.box.max.x = snug_number_field(L, table, "width", open);
  container.box.max.y = snug_number_field(L, table, "height", open);
  container.area =
      container.box.max.x * container.box.max.y * (container.radius > 0 ? SNUG_PI / 4 : 1);
  if (snug_boolean_field(L, table, "points")) {
    snug_polygon polygon = snug_read_polygon(L, table, arena);
    container.outside.region = snug_region_around_polygon(arena, &polygon);
    snug_check_memory(L, container.outside.region != NULL);
    snug_shape inside = {.kind = SNUG_POLYGON, .region = snug_region_of_polygon(arena, &polygon)};
    snug_check_memory(L, inside.region != NULL);
    container.box = snug_shape_turned_box(&inside, 0);
    container.area = inside.region->area;
  }
  container.limit.x = snug_number_field(L, table, "max_width", container.box.max.x);
  container.limit.y = snug_number_field(L, table, "max_height", container.box.max.y);
  container.power_of_two = snug_boolean_field(L, table, "power_of_two");
  container.count = (int32_t)snug_number_field(L, table, "count", SNUG_ANY_COUNT);
  read_obstacles(L, table, arena, &container);
  return container;
}

static void read_containers(lua_State *L, int model, held_instance *held) {
  lua_getfield(L, model, "containers");
  int count = (int)luaL_len(L, -1);
  snug_container *containers = snug_alloc(L, &held->arena, (size_t)count, sizeof *containers);
  for (int i = 0; i < count; i++) {
    lua_geti(L, -1, i + 1);
    containers[i] = read_container(L, lua_gettop(L), &held->arena);
    lua_getfield(L, model, "costs");
    containers[i].cost = snug_number_at(L, -1, i + 1, 1);
    lua_pop(L, 2);
  }
  lua_pop(L, 1);
  held->instance.containers = containers;
  held->instance.container_count = count;
}

/* A column's place on the stack, or 0 when it is empty, as most are. */
static int push_column(lua_State *L, int columns, const char *name) {
  lua_getfield(L, columns, name);
  lua_pushnil(L);
  if (!lua_next(L, -2)) {
    return 0;
  }
  lua_pop(L, 2);
  return lua_gettop(L);
}

/* Pushes an item's cell, unless there is none. */
static bool push_cell(lua_State *L, int column, int32_t item) {
  return column && lua_rawgeti(L, column, item + 1) != LUA_TNIL;
}

/* Items share lists of angles, and `known` maps each list to what was made of it. */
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

static void read_items(lua_State *L, int model, held_instance *held) {
  int32_t count = (int32_t)snug_number_field(L, model, "item_count", 0);
  snug_item *items = snug_alloc(L, &held->arena, (size_t)count, sizeof *items);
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
  const snug_angles *default_angles = pop_angles(L, known_angles, &held->arena);

  for (int32_t i = 0; i < count; i++) {
    snug_item *item = &items[i];
    if (push_cell(L, outlines, i)) {
      item->shape = snug_read_shape(L, -1, &held->arena);
    } else if (push_cell(L, widths, i) && push_cell(L, heights, i)) {
      item->shape.size = (snug_vec){lua_tonumber(L, -2), lua_tonumber(L, -1)};
    }
    item->count = 1;
    if (push_cell(L, counts, i)) {
      item->count = lua_isinteger(L, -1) ? (int32_t)lua_tointeger(L, -1) : SNUG_ANY_COUNT;
    }
    item->value = push_cell(L, values, i) ? lua_tonumber(L, -1) : snug_shape_area(&item->shape);
    if (push_cell(L, clusters, i)) {
      item->cluster = (int32_t)lua_tointeger(L, -1) - 1;
    } else if (held->instance.goal == SNUG_FILL && push_cell(L, min_counts, i)) {
      item->min_count = (int32_t)lua_tointeger(L, -1);
    }
    item->angles =
        push_cell(L, angles, i) ? pop_angles(L, known_angles, &held->arena) : default_angles;
    lua_settop(L, known_angles);
  }
  lua_settop(L, columns - 1);
  held->instance.items = items;
  held->instance.item_count = count;
}

/* instance(model) -> instance */
int snug_lua_instance(lua_State *L) {
  static const char *const goals[] = {"strip", "square", "area", "fill", "bins", "sparse", NULL};
  luaL_checktype(L, 1, LUA_TTABLE);
  luaL_checkstack(L, 2 * LUA_MINSTACK, NULL);
  held_instance *held = snug_new_object(L, INSTANCE_TYPE, sizeof *held, release_instance, NULL);
  held->arena = snug_arena_make(snug_allocator_of(L));
  held->instance.goal = (snug_goal)snug_choice_field(L, 1, "goal", goals);
  held->instance.gap = snug_number_field(L, 1, "gap", 0);
  held->instance.margin = snug_number_field(L, 1, "margin", 0);
  held->instance.clusters_only = snug_boolean_field(L, 1, "clusters_only");
  held->instance.nesting = snug_boolean_field(L, 1, "nesting");
  held->instance.cluster_count = (int32_t)snug_number_field(L, 1, "cluster_count", 1);
  read_containers(L, 1, held);
  read_items(L, 1, held);
  return 1;
}
