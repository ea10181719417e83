/* A metric written in Lua is called with two views, of the board and of the candidate. A view
 * copies nothing: it reads the one metric_state, which each call points at the search's own data.
 *
 * That data is gone after the call, but Lua may keep a view. So each call has a turn number, and a
 * view works only while its own turn is the current one. */
#include "binding/methods/metric.h"

#include "raster/layout.h"

#include <string.h>

#define BOARD_TYPE "snug.board"
#define CANDIDATE_TYPE "snug.candidate"

/* Calls take turns with a few ready-made views. That makes no garbage, and still tells a view that
 * was kept from the one in use. */
enum { VIEW_TURNS = 61, NO_TURN = -1 };

/* A userdata that every view keeps alive, so a kept view can always be refused safely. Its user
 * value is the items' ids. */
typedef struct metric_state {
  int turn, next_turn;
  const snug_board *board;
  snug_raster_placement candidate;
  double score;
  snug_call *call;
  int function_slot, complaint_slot, views_slot;
} metric_state;

typedef struct view {
  const metric_state *state;
  int turn;
} view;

static const metric_state *check_view(lua_State *L, const char *type) {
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

static int candidate_field(lua_State *L) {
  const metric_state *state = check_view(L, CANDIDATE_TYPE);
  const snug_sprite *sprite = state->candidate.sprite;
  const char *key = luaL_checkstring(L, 2);
  if (strcmp(key, "x") == 0 || strcmp(key, "y") == 0) {
    snug_vec position = snug_raster_convert(state->board->raster, state->candidate).position;
    snug_push_number(L, key[0] == 'x' ? position.x : position.y);
    return 1;
  }
  if (strcmp(key, "id") == 0) {
    lua_getiuservalue(L, 1, 1);
    lua_getiuservalue(L, -1, 1);
    lua_geti(L, -1, sprite->item + 1);
    return 1;
  }
  const struct {
    const char *name;
    double value;
  } fields[] = {{"row", state->board->raster->height - state->candidate.y - sprite->height + 1},
                {"column", state->candidate.x + 1},
                {"rows", sprite->height},
                {"columns", sprite->width},
                {"item", sprite->item + 1},
                {"angle", sprite->angle}};
  for (size_t i = 0; i < sizeof fields / sizeof *fields; i++) {
    if (strcmp(key, fields[i].name) == 0) {
      snug_push_number(L, fields[i].value);
      return 1;
    }
  }
  return luaL_error(L,
                    "candidate.%s: unknown field; expected one of item, id, x, y, angle, row, "
                    "column, rows, columns",
                    key);
}

static int refuse_change(lua_State *L) {
  return luaL_error(L, "the board and the candidate are read-only");
}

static void call_metric(void *context) {
  metric_state *state = context;
  lua_State *L = state->call->L;
  state->turn = state->next_turn;
  state->next_turn = (state->turn + 1) % VIEW_TURNS;
  lua_pushvalue(L, state->function_slot);
  lua_rawgeti(L, state->views_slot, 2 * state->turn + 1);
  lua_rawgeti(L, state->views_slot, 2 * state->turn + 2);
  bool called = snug_call_lua(state->call, 2, 1);
  state->turn = NO_TURN;
  if (!called) {
    return;
  }
  double score = lua_type(L, -1) == LUA_TNUMBER ? lua_tonumber(L, -1) : NAN;
  if (!isnan(score)) {
    lua_pop(L, 1);
    state->score = score;
    return;
  }
  lua_pushvalue(L, state->complaint_slot);
  lua_insert(L, -2);
  lua_pushinteger(L, state->candidate.sprite->item + 1);
  snug_call_lua(state->call, 2, 0);
}

static double ask_lua(void *context, const snug_board *board, snug_raster_placement candidate) {
  metric_state *state = context;
  state->board = board;
  state->candidate = candidate;
  state->score = -INFINITY;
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
                                     {NULL, NULL}};
  luaL_newmetatable(L, type);
  if (strcmp(type, BOARD_TYPE) == 0) {
    luaL_newlib(L, methods);
  } else {
    lua_pushcfunction(L, candidate_field);
  }
  lua_setfield(L, -2, "__index");
  lua_pushcfunction(L, refuse_change);
  lua_setfield(L, -2, "__newindex");
}

static metric_state *push_state(snug_call *call, int function_slot) {
  lua_State *L = call->L;
  lua_getfield(L, SNUG_OPTIONS_ARG, "complain");
  metric_state *state = lua_newuserdatauv(L, sizeof *state, 1);
  int state_slot = lua_gettop(L);
  *state = (metric_state){.turn = NO_TURN,
                          .call = call,
                          .function_slot = function_slot,
                          .complaint_slot = state_slot - 1,
                          .views_slot = state_slot + 3};
  lua_getfield(L, SNUG_OPTIONS_ARG, "ids");
  lua_setiuservalue(L, state_slot, 1);
  push_metatable(L, BOARD_TYPE);
  push_metatable(L, CANDIDATE_TYPE);
  /* Each turn has a view of the board, and then one of the candidate. */
  lua_createtable(L, 2 * VIEW_TURNS, 0);
  for (int i = 0; i < 2 * VIEW_TURNS; i++) {
    *(view *)lua_newuserdatauv(L, sizeof(view), 1) = (view){state, i / 2};
    lua_pushvalue(L, state_slot);
    lua_setiuservalue(L, -2, 1);
    lua_pushvalue(L, state_slot + 1 + i % 2);
    lua_setmetatable(L, -2);
    lua_rawseti(L, state->views_slot, i + 1);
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
                       .adjacent_ones = snug_number_field(L, -1, "adjacent_ones", 0)};
}
