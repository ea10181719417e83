/* A metric written in Lua is called with two views, of the board and of the candidate. The board
 * gives a third, of the copies placed. A view copies nothing: it reads the one metric_state, which
 * each call points at the search's own data.
 *
 * That data is gone after the call, but Lua may keep a view. So each call has a turn number, and a
 * view works only while its own turn is the current one. */
#include "binding/methods/metric.h"

#include "objective/copies.h"
#include "raster/layout.h"

#include <string.h>

#define BOARD_TYPE "snug.board"
#define CANDIDATE_TYPE "snug.candidate"
#define PLACED_TYPE "snug.placed"

/* Calls take turns with a few ready-made views. That makes no garbage, and still tells a view that
 * was kept from the one in use. */
enum { VIEW_TURNS = 61, NO_TURN = -1 };

/* The views of one turn. */
enum { BOARD_VIEW, CANDIDATE_VIEW, PLACED_VIEW, VIEW_TYPES };

/* A view's user values. Only a board has the last, which is its turn's view of the copies. */
enum { STATE_VALUE = 1, PLACED_VALUE };

/* Finding a centroid takes a pass over the shape, so the latest are kept, by item and angle. */
enum { REMEMBERED_CENTRES = 251 };

typedef struct remembered_centre {
  int32_t item; /* from 1, so that 0 is none */
  double angle;
  snug_vec from_position;
} remembered_centre;

/* A userdata that every view keeps alive, so a kept view can always be refused safely. Its user
 * value is the table of options, which has `ids`, `data` and `items`, each by item. */
typedef struct metric_state {
  int turn, next_turn;
  const snug_metric *metric;
  const snug_board *board;
  snug_raster_placement candidate;
  double score;
  snug_call *call;
  int function_slot, complaint_slot, views_slot;
  remembered_centre centres[REMEMBERED_CENTRES];
} metric_state;

typedef struct view {
  metric_state *state;
  int turn;
} view;

static metric_state *check_view(lua_State *L, const char *type) {
  const view *self = luaL_checkudata(L, 1, type);
  if (self->turn != self->state->turn) {
    luaL_error(L, "%s: used outside the call of the metric that it was given to", type);
  }
  return self->state;
}

/* Rows and columns may lie beyond the board, but not so far as to overflow. */
static int check_cell(lua_State *L, int argument) {
  const double farthest = 0x1p28;
  return (int)snug_max(-farthest, snug_min((double)luaL_checkinteger(L, argument), farthest));
}

/* board:size() -> rows, columns */
static int board_size(lua_State *L) {
  const snug_raster_instance *raster = check_view(L, BOARD_TYPE)->board->raster;
  lua_pushinteger(L, raster->height);
  lua_pushinteger(L, raster->width);
  return 2;
}

/* board:get(row, column) -> 0, 1 or 2 */
static int board_get(lua_State *L) {
  const snug_board *board = check_view(L, BOARD_TYPE)->board;
  lua_pushinteger(
      L, snug_board_cell(board, check_cell(L, 3) - 1, board->raster->height - check_cell(L, 2)));
  return 1;
}

/* board:count(row, column, rows, columns) -> the cells of the window that are not 0 */
static int board_count(lua_State *L) {
  const snug_board *board = check_view(L, BOARD_TYPE)->board;
  const snug_raster_instance *raster = board->raster;
  int top = raster->height - check_cell(L, 2) + 1, left = check_cell(L, 3) - 1;
  int rows = check_cell(L, 4), columns = check_cell(L, 5);
  luaL_argcheck(L, rows >= 0, 4, "expected 0 or more rows");
  luaL_argcheck(L, columns >= 0, 5, "expected 0 or more columns");
  int x = (int)snug_max(left, 0), y = (int)snug_max(top - rows, 0);
  int width = (int)snug_max(0, snug_min(left + columns, raster->width) - x);
  int height = (int)snug_max(0, snug_min(top, raster->height) - y);
  int64_t beyond = (int64_t)rows * columns - (int64_t)width * height;
  lua_pushinteger(L, beyond + snug_bitmap_count(&board->covered, x + raster->pad, y + raster->pad,
                                                width, height));
  return 1;
}

static int board_total_ones(lua_State *L) {
  const metric_state *state = check_view(L, BOARD_TYPE);
  lua_pushinteger(L, snug_board_effect(state->board, state->candidate).ones);
  return 1;
}

static int board_adjacent_ones(lua_State *L) {
  const metric_state *state = check_view(L, BOARD_TYPE);
  lua_pushinteger(L, snug_board_effect(state->board, state->candidate).adjacent);
  return 1;
}

static int board_overlap(lua_State *L) {
  const metric_state *state = check_view(L, BOARD_TYPE);
  snug_effect effect = snug_board_effect(state->board, state->candidate);
  lua_pushinteger(L, effect.overlap);
  lua_pushinteger(L, effect.outside);
  return 2;
}

static int board_distance_from_center(lua_State *L) {
  const metric_state *state = check_view(L, BOARD_TYPE);
  snug_push_number(L, snug_distance_from_center(state->board->raster, state->candidate));
  return 1;
}

static int board_bottom_left(lua_State *L) {
  const metric_state *state = check_view(L, BOARD_TYPE);
  snug_push_number(L, snug_bottom_left(state->board->raster, state->candidate));
  return 1;
}

static int board_lowest(lua_State *L) {
  const metric_state *state = check_view(L, BOARD_TYPE);
  snug_metric lowest = {.pull = RASTER_LOWEST_PULL};
  snug_push_number(L, snug_metric_score(&lowest, state->board, state->candidate, (snug_effect){0}));
  return 1;
}

/* board:placed() -> the view of the copies on the board */
static int board_placed(lua_State *L) {
  check_view(L, BOARD_TYPE);
  lua_getiuservalue(L, 1, PLACED_VALUE);
  return 1;
}

/* The index that Lua knows a sprite's item by. */
static int32_t item_number(const metric_state *state, const snug_sprite *sprite) {
  return 1 + (state->metric->origins ? state->metric->origins[sprite->item] : sprite->item);
}

/* Pushes an item's entry in one of the options' tables. The view is the first argument. */
static int push_entry(lua_State *L, const char *table, int32_t item) {
  lua_getiuservalue(L, 1, STATE_VALUE);
  lua_getiuservalue(L, -1, 1);
  lua_getfield(L, -1, table);
  lua_geti(L, -1, item);
  return 1;
}

static int push_centre(lua_State *L, metric_state *state, snug_raster_placement placement) {
  const snug_raster_instance *raster = state->board->raster;
  const snug_sprite *sprite = placement.sprite;
  remembered_centre *known = &state->centres[(sprite - raster->sprites) % REMEMBERED_CENTRES];
  int32_t item = item_number(state, sprite);
  if (known->item != item || known->angle != sprite->angle) {
    snug_copy copy;
    snug_copy_turn(&copy, &raster->instance->items[sprite->item].shape, sprite->angle);
    *known = (remembered_centre){item, sprite->angle, copy.to_centre};
  }
  snug_vec centre = snug_add(snug_raster_convert(raster, placement).position, known->from_position);
  snug_push_number(L, centre.x);
  snug_push_number(L, centre.y);
  return 2;
}

/* The copy that the second argument numbers. */
static snug_raster_placement check_copy(lua_State *L, const metric_state *state) {
  lua_Integer number = luaL_checkinteger(L, 2), count = (lua_Integer)state->board->placed_count;
  if (number < 1 || number > count) {
    luaL_error(L, "placed: there is no copy %I; the count is %I", number, count);
  }
  return state->board->placed[number - 1];
}

/* placed:get(i) -> x, y, angle, bin */
static int placed_get(lua_State *L) {
  const metric_state *state = check_view(L, PLACED_TYPE);
  snug_placement placement = snug_raster_convert(state->board->raster, check_copy(L, state));
  snug_push_number(L, placement.position.x);
  snug_push_number(L, placement.position.y);
  snug_push_number(L, placement.angle);
  lua_pushinteger(L, state->metric->bin + 1);
  return 4;
}

/* placed:center(i) -> x, y */
static int placed_center(lua_State *L) {
  metric_state *state = check_view(L, PLACED_TYPE);
  return push_centre(L, state, check_copy(L, state));
}

/* placed:item(i) -> the item, its index */
static int placed_item(lua_State *L) {
  const metric_state *state = check_view(L, PLACED_TYPE);
  int32_t item = item_number(state, check_copy(L, state).sprite);
  push_entry(L, "items", item);
  lua_pushinteger(L, item);
  return 2;
}

/* placed:find(id) -> the number of the first copy with that id, or nil */
static int placed_find(lua_State *L) {
  const metric_state *state = check_view(L, PLACED_TYPE);
  luaL_argexpected(L, lua_isstring(L, 2), 2, "text or a number");
  for (size_t i = 0; i < state->board->placed_count; i++) {
    lua_settop(L, 2);
    push_entry(L, "ids", item_number(state, state->board->placed[i].sprite));
    if (lua_rawequal(L, 2, -1)) {
      lua_pushinteger(L, (lua_Integer)i + 1);
      return 1;
    }
  }
  lua_pushnil(L);
  return 1;
}

static int placed_field(lua_State *L) {
  static const luaL_Reg methods[] = {
      {"item", placed_item}, {"center", placed_center}, {"get", placed_get}, {"find", placed_find}};
  const metric_state *state = check_view(L, PLACED_TYPE);
  const char *key = luaL_checkstring(L, 2);
  if (strcmp(key, "count") == 0) {
    lua_pushinteger(L, (lua_Integer)state->board->placed_count);
    return 1;
  }
  for (size_t i = 0; i < sizeof methods / sizeof *methods; i++) {
    if (strcmp(key, methods[i].name) == 0) {
      lua_pushcfunction(L, methods[i].func);
      return 1;
    }
  }
  return luaL_error(L, "placed.%s: unknown field; expected one of count, get, center, item, find",
                    key);
}

/* candidate:center() -> x, y */
static int candidate_center(lua_State *L) {
  metric_state *state = check_view(L, CANDIDATE_TYPE);
  return push_centre(L, state, state->candidate);
}

static int candidate_field(lua_State *L) {
  const metric_state *state = check_view(L, CANDIDATE_TYPE);
  const snug_sprite *sprite = state->candidate.sprite;
  const char *key = luaL_checkstring(L, 2);
  if (strcmp(key, "x") == 0 || strcmp(key, "y") == 0) {
    snug_vec position = snug_raster_convert(state->board->raster, state->candidate).position;
    snug_push_number(L, key[0] == 'x' ? position.x : position.y);
    return 1;
  }
  if (strcmp(key, "id") == 0 || strcmp(key, "data") == 0) {
    return push_entry(L, key[0] == 'i' ? "ids" : "data", item_number(state, sprite));
  }
  if (strcmp(key, "center") == 0) {
    lua_pushcfunction(L, candidate_center);
    return 1;
  }
  const struct {
    const char *name;
    double value;
  } fields[] = {{"row", state->board->raster->height - state->candidate.y - sprite->height + 1},
                {"column", state->candidate.x + 1},
                {"rows", sprite->height},
                {"columns", sprite->width},
                {"item", item_number(state, sprite)},
                {"bin", state->metric->bin + 1},
                {"angle", sprite->angle}};
  for (size_t i = 0; i < sizeof fields / sizeof *fields; i++) {
    if (strcmp(key, fields[i].name) == 0) {
      snug_push_number(L, fields[i].value);
      return 1;
    }
  }
  return luaL_error(L,
                    "candidate.%s: unknown field; expected one of item, id, data, x, y, angle, "
                    "bin, center, row, column, rows, columns",
                    key);
}

static int refuse_change(lua_State *L) {
  return luaL_error(L, "a metric's views are read-only");
}

static void call_metric(void *context) {
  metric_state *state = context;
  lua_State *L = state->call->L;
  state->turn = state->next_turn;
  state->next_turn = (state->turn + 1) % VIEW_TURNS;
  lua_pushvalue(L, state->function_slot);
  lua_rawgeti(L, state->views_slot, VIEW_TYPES * state->turn + BOARD_VIEW + 1);
  lua_rawgeti(L, state->views_slot, VIEW_TYPES * state->turn + CANDIDATE_VIEW + 1);
  bool called = snug_call_lua(state->call, 2, 1);
  state->turn = NO_TURN;
  if (!called) {
    return;
  }
  double score = lua_type(L, -1) == LUA_TNUMBER ? lua_tonumber(L, -1) : NAN;
  bool forbidden = lua_isboolean(L, -1) && !lua_toboolean(L, -1);
  if (forbidden || !isnan(score)) {
    lua_pop(L, 1);
    state->score = score;
    return;
  }
  lua_pushvalue(L, state->complaint_slot);
  lua_insert(L, -2);
  lua_pushinteger(L, item_number(state, state->candidate.sprite));
  snug_call_lua(state->call, 2, 0);
}

static double ask_lua(const snug_metric *metric, const snug_board *board,
                      snug_raster_placement candidate) {
  metric_state *state = metric->context;
  state->metric = metric;
  state->board = board;
  state->candidate = candidate;
  state->score = NAN; /* If the call is cut short, the place is not taken. */
  snug_call_on_host(state->call, call_metric, state);
  return state->score;
}

/* The metatable is filled each time, so that running out of memory once cannot leave it half made.
 */
static void push_metatable(lua_State *L, const char *type) {
  static const luaL_Reg methods[] = {{"size", board_size},
                                     {"get", board_get},
                                     {"count", board_count},
                                     {"overlap", board_overlap},
                                     {"total_ones", board_total_ones},
                                     {"adjacent_ones", board_adjacent_ones},
                                     {"distance_from_center", board_distance_from_center},
                                     {"bottom_left", board_bottom_left},
                                     {"lowest", board_lowest},
                                     {"placed", board_placed},
                                     {NULL, NULL}};
  luaL_newmetatable(L, type);
  if (strcmp(type, BOARD_TYPE) == 0) {
    luaL_newlib(L, methods);
  } else {
    lua_pushcfunction(L, strcmp(type, PLACED_TYPE) == 0 ? placed_field : candidate_field);
  }
  lua_setfield(L, -2, "__index");
  lua_pushcfunction(L, refuse_change);
  lua_setfield(L, -2, "__newindex");
}

static metric_state *push_state(snug_call *call, int function_slot) {
  lua_State *L = call->L;
  luaL_checkstack(L, LUA_MINSTACK, NULL);
  lua_getfield(L, SNUG_OPTIONS_ARG, "complain");
  metric_state *state = lua_newuserdatauv(L, sizeof *state, 1);
  int state_slot = lua_gettop(L);
  *state = (metric_state){.turn = NO_TURN,
                          .call = call,
                          .function_slot = function_slot,
                          .complaint_slot = state_slot - 1,
                          .views_slot = state_slot + 1 + VIEW_TYPES};
  lua_pushvalue(L, SNUG_OPTIONS_ARG);
  lua_setiuservalue(L, state_slot, 1);
  push_metatable(L, BOARD_TYPE);
  push_metatable(L, CANDIDATE_TYPE);
  push_metatable(L, PLACED_TYPE);
  lua_createtable(L, VIEW_TYPES * VIEW_TURNS, 0);
  for (int turn = 0; turn < VIEW_TURNS; turn++) {
    for (int type = 0; type < VIEW_TYPES; type++) {
      *(view *)lua_newuserdatauv(L, sizeof(view), PLACED_VALUE) = (view){state, turn};
      lua_pushvalue(L, state_slot);
      lua_setiuservalue(L, -2, STATE_VALUE);
      lua_pushvalue(L, state_slot + 1 + type);
      lua_setmetatable(L, -2);
    }
    lua_pushvalue(L, -1);
    lua_setiuservalue(L, state->views_slot + 1 + BOARD_VIEW, PLACED_VALUE);
    for (int type = VIEW_TYPES - 1; type >= 0; type--) {
      lua_rawseti(L, state->views_slot, VIEW_TYPES * turn + type + 1);
    }
  }
  return state;
}

snug_metric snug_call_metric(snug_call *call) {
  lua_State *L = call->L;
  if (lua_getfield(L, SNUG_OPTIONS_ARG, "metric") == LUA_TFUNCTION) {
    call->calls_lua_often = true;
    return (snug_metric){.callback = ask_lua, .context = push_state(call, lua_gettop(L))};
  }
  return (snug_metric){.total_ones = snug_number_field(L, -1, "total_ones", 0),
                       .distance_from_center = snug_number_field(L, -1, "distance_from_center", 0),
                       .bottom_left = snug_number_field(L, -1, "bottom_left", 0),
                       .adjacent_ones = snug_number_field(L, -1, "adjacent_ones", 0),
                       .pull =
                           snug_times(RASTER_LOWEST_PULL, snug_number_field(L, -1, "lowest", 0))};
}
